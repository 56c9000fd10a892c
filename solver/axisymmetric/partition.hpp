#pragma once

#include <array>
#include <cstddef>
#include <vector>

// All that comes from deal.II, as plain arrays. Its headers take long to compile, so only partition.cpp includes them.
namespace oedo::axisymmetric {

inline constexpr std::size_t most_nodes = 3;
using NodeValues = std::array<double, most_nodes>;

/// The Lagrange element on [0, 1] whose product with itself is the element of a cell. Its nodes are the Gauss-Lobatto
/// points, which are also the quadrature points. That lumps the storage, so that a load step causes no wiggles.
struct Element {
  explicit Element(int degree);

  /// The shape functions at x.
  [[nodiscard]] NodeValues values(double x) const;

  std::size_t nodes;
  NodeValues positions{};
  NodeValues weights{};
  std::array<NodeValues, most_nodes> slopes{};  ///< Of shape function j at node q: slopes[q][j].
};

/// This process's share of a rectangular lattice of cells, and the numbers of their unknowns.
struct Partition {
  Partition(std::size_t columns, std::size_t rows, int degree);

  std::vector<std::array<std::size_t, 2>> cells;  ///< Column and row, sorted by row.
  std::vector<int> unknowns;                      ///< For each node of each cell, row by row.
  std::size_t owned = 0;
  std::size_t total = 0;
};

/// Starts MPI, PETSc and p4est, and stops them when the program ends.
void start_libraries();

}  // namespace oedo::axisymmetric
