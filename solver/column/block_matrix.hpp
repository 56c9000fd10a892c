#pragma once

#include "solver/discretisation.hpp"

namespace oedo::column {

/// A block-tridiagonal system with two right-hand sides. Each cell has 3 or 4 unknowns, and as many equations.
class BlockMatrix {
 public:
  /// One equation of a cell.
  class Row {
   public:
    Row(double* entries, std::size_t cell, std::size_t unknowns)
        : entries_(entries), cell_(cell), unknowns_(unknowns) {}
    /// The coefficient of an unknown of this cell or a neighbour.
    double& operator()(std::size_t cell, std::size_t unknown) const {
      return entries_[(cell + 1 - cell_) * unknowns_ + unknown];
    }
    [[nodiscard]] double& first() const { return entries_[3 * unknowns_]; }
    [[nodiscard]] double& second() const { return entries_[3 * unknowns_ + 1]; }

   private:
    double* entries_;
    std::size_t cell_;
    std::size_t unknowns_;
  };

  BlockMatrix(std::size_t cells, std::size_t unknowns)
      : cells_(cells), unknowns_(unknowns), entries_(cells * unknowns * (3 * unknowns + 2)) {}

  void clear();
  Row row(std::size_t cell, std::size_t unknown) {
    return {&entries_[(cell * unknowns_ + unknown) * (3 * unknowns_ + 2)], cell, unknowns_};
  }

  /// Turns the right-hand sides into the solutions. There is no pivoting between cells: the cells above any face must
  /// have a solution of their own, as a column that is cut there has.
  void solve();

 private:
  std::size_t cells_;
  std::size_t unknowns_;
  Array entries_;
};

}  // namespace oedo::column
