#pragma once

#include <mpi.h>

#include <span>

#include "solver/limits.hpp"

// Sums over the processes. Every process gets the very same result, so all take the same decisions.
namespace oedo::axisymmetric {

/// The processes that share one solve.
inline MPI_Comm communicator = MPI_COMM_WORLD;

inline void combine(std::span<double> values, MPI_Op operation = MPI_SUM) {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, operation, communicator);
}

inline double combined(double value, MPI_Op operation = MPI_SUM) {
  combine({&value, 1}, operation);
  return value;
}

/// The first process's copy of a value that all have, in case theirs differ by rounding.
inline double agreed(double value) {
  MPI_Bcast(&value, 1, MPI_DOUBLE, 0, communicator);
  return value;
}

/// The layer in which any process has the least margin.
inline std::size_t layer_of_least(const Margin& own) {
  const bool least = own.value == combined(own.value, MPI_MIN);
  return static_cast<std::size_t>(combined(least ? static_cast<double>(own.layer) : infinity, MPI_MIN));
}

inline int process_count() {
  int count = 1;
  MPI_Comm_size(communicator, &count);
  return count;
}

}  // namespace oedo::axisymmetric
