#include "solver/column/block_matrix.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>

#include "models/vectorise.hpp"

namespace oedo::column {
namespace {

template <int Rows, int Columns>
using Block = Eigen::Matrix<double, Rows, Columns, Eigen::RowMajor>;

/// A block is inverted by its cofactors, which the unlike units of its rows do not upset.
template <int N>
// NOLINTNEXTLINE(readability-non-const-parameter): it is written through the map.
OEDO_VECTORISED void eliminate(std::size_t cells, double* entries) {
  using Equations = Block<N, 3 * N + 2>;
  const auto equations = [entries](std::size_t cell) {
    return Eigen::Map<Equations>(entries + cell * Equations::SizeAtCompileTime);
  };
  // A cell's unknowns are the last two columns of this, less the others times the unknowns of the next cell.
  Block<N, N + 2> solved = Block<N, N + 2>::Zero();
  for (std::size_t cell = 0; cell < cells; ++cell) {
    auto rows = equations(cell);
    const Block<N, N + 2> taken = rows.template leftCols<N>() * solved;
    const Block<N, N> pivot = rows.template middleCols<N>(N) - taken.template leftCols<N>();
    Block<N, N + 2> rest = rows.template rightCols<N + 2>();
    rest.template rightCols<2>() -= taken.template rightCols<2>();
    solved.noalias() = pivot.inverse() * rest;
    rows.template rightCols<N + 2>() = solved;
  }
  Block<N, 2> next = Block<N, 2>::Zero();
  for (std::size_t cell = cells; cell-- > 0;) {
    auto rows = equations(cell);
    const Block<N, 2> taken = rows.template middleCols<N>(2 * N) * next;
    next = rows.template rightCols<2>() - taken;
    rows.template rightCols<2>() = next;
  }
}

}  // namespace

void BlockMatrix::clear() {
  std::fill(entries_.begin(), entries_.end(), 0.0);
}

void BlockMatrix::solve() {
  if (unknowns_ == 3) {
    eliminate<3>(cells_, entries_.data());
  } else {
    eliminate<4>(cells_, entries_.data());
  }
}

}  // namespace oedo::column
