#pragma once

#include <vector>

#include "solver/column/flow.hpp"

namespace oedo::column {

/// The water balance of every cell,
///     volume * rate_factor * (strain - base strain) = net outflow,
/// linearised exactly in the pressures and the load. The matrix is tridiagonal.
class LinearSystem {
 public:
  explicit LinearSystem(std::size_t size);

  void assemble(const Mesh& mesh, const SoilPoints& soil, const Flow& flow, double rate_factor,
                ConstValues base_strain);

  /// Newton's correction to the pressures is then `correction`, plus `per_load` times the correction to the load.
  /// `per_load` is found only if asked for.
  void solve(bool with_load);

  Array lower;
  Array diagonal;
  Array upper;
  Array correction;
  Array per_load;
};

}  // namespace oedo::column
