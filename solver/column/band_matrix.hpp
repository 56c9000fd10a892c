#pragma once

#include "solver/discretisation.hpp"

namespace oedo::column {

/// A narrow banded system with two right-hand sides. Its loops have lengths that are known when compiled, which a
/// general routine's do not.
class BandMatrix {
 public:
  /// No entry lies more than `reach` from the diagonal, which must be 2, 4 or 6.
  BandMatrix(std::size_t size, std::size_t reach)
      : first(size + 2 * reach),
        second(first),
        size_(size),
        reach_(reach),
        entries_((size + reach) * (3 * reach + 1)) {}

  void clear();
  double& operator()(std::size_t row, std::size_t column) { return entries_[row * 3 * reach_ + reach_ + column]; }

  /// Gaussian elimination with scaled partial pivoting. Turns the right-hand sides into the solutions.
  void solve();

  // These and the rows end in some zeros, so that no loop need stop short.
  Array first;
  Array second;

 private:
  std::size_t size_;
  std::size_t reach_;
  Array entries_;  ///< Each row has room for what pivoting fills in.
};

}  // namespace oedo::column
