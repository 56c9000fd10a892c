#pragma once

#include "studies/fit/descent.hpp"

namespace oedo::studies {

/// How far the readings let each parameter move from one minimum of the misfit, by the slopes there.
struct LocalErrors {
  Series errors{};                     ///< Standard errors of the coordinates; NaN where the readings set no limit.
  double reach = NAN;                  ///< The number of those that holds 95 %.
  std::vector<bool> blocked{};         ///< The model has no solution a little to one side.
  std::vector<Series> correlations{};  ///< NaN for a parameter that has none.
};

/// They hold the noise of the readings, the rounding of the gauge and the solver's own error.
LocalErrors find_local_errors(const Misfit& misfit, const Weighting& weighting, const Point& least,
                              const Workers& workers);

}  // namespace oedo::studies
