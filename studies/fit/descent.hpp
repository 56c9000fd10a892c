#pragma once

#include "studies/fit/misfit.hpp"

namespace oedo::studies {

struct Point {
  Series coordinates{};
  Series residuals{};
  bool converged = false;
  std::size_t iterations = 0;
};

/// Levenberg's method by Ceres, within the bounds, from a point that has its residuals. Returns the best point met.
Point descend(const Misfit& misfit, const Weighting& weighting, Point from, Misfit::Accuracy accuracy,
              std::size_t iterations, const Workers& workers);

}  // namespace oedo::studies
