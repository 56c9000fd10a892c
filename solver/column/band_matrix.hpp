#pragma once

#include "solver/discretisation.hpp"

namespace oedo::column {

/// A narrow banded system with two right-hand sides. LAPACK has this, but costs more to load than a run takes.
class BandMatrix {
 public:
  /// No entry lies more than `reach` from the diagonal.
  BandMatrix(std::size_t size, std::size_t reach)
      : first(size), second(size), reach_(reach), width_(3 * reach + 1), entries_(size * width_) {}

  void clear();
  double& operator()(std::size_t row, std::size_t column) { return entries_[row * width_ + reach_ + column - row]; }

  /// Gaussian elimination with scaled partial pivoting. Turns the right-hand sides into the solutions.
  void solve();

  Array first;
  Array second;

 private:
  std::size_t reach_;
  std::size_t width_;  ///< With room for what pivoting fills in.
  Array entries_;
};

}  // namespace oedo::column
