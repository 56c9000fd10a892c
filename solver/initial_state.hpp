#pragma once

#include <cstddef>

#include "solver/problem.hpp"

namespace oedo {

struct InitialPoint {
  double stress = 0;  ///< Effective [kPa]
  double void_ratio = 0;
  double preconsolidation = 0;  ///< [kPa]
};

/// The ground at t = 0.
class InitialState {
 public:
  explicit InitialState(const Problem& problem) : problem_(problem) {}

  /// `depth` is from the top of the ground and lies in `layer`.
  [[nodiscard]] InitialPoint at(std::size_t layer, double depth) const;

 private:
  const Problem& problem_;
};

}  // namespace oedo
