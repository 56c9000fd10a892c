#pragma once

#include "studies/fit/misfit.hpp"

namespace oedo::studies {

struct Point {
  Series coordinates{};
  Series residuals{};
  bool converged = false;
  std::size_t iterations = 0;
  bool is_stuck = false;  ///< The descent stopped because its trials could not be solved.
};

/// Levenberg's method, within the bounds, from a point that has its residuals. Returns the best point met.
/// The parameter `held` stays where it is.
Point descend(const Misfit& misfit, const Weighting& weighting, Point from, Misfit::Accuracy accuracy,
              std::size_t iterations, const Workers& workers, std::optional<std::size_t> held = {});

}  // namespace oedo::studies
