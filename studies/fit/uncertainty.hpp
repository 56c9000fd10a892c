#pragma once

#include <Eigen/Core>

#include "studies/fit/descent.hpp"
#include "studies/fit/fit.hpp"

// The errors of the fitted parameters, and their intervals.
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

/// The covariance of slopes' * errors, for the errors of one stream of residuals.
///
/// Those are taken to be independent errors, with variances in proportion to `white`, plus a wander whose correlation
/// fades exponentially from one residual to the next. A fit absorbs much of any slow wander, so the residuals alone
/// understate it. The restricted likelihood allows for that, and weighs each size and speed of wander.
/// NaN if the fit leaves no residual free to tell by.
Eigen::MatrixXd pull_covariance(const Eigen::MatrixXd& slopes, const Eigen::VectorXd& residuals,
                                const Eigen::VectorXd& white, const Eigen::MatrixXd& absorbed);

/// A soil far from the best one that may meet the readings as well. No slope at the best can reveal it.
struct Alternative {
  Rival::Kind kind = Rival::Kind::other_minimum;
  Point point{};
};

/// A soil that never yields, one that is normally consolidated from the start, those that yield on each side of a load,
/// and those of the other rough descents, each at its own least misfit. Those that are plainly worse than the best, or
/// the same, are left out.
std::vector<Alternative> find_alternatives(const Misfit& misfit, const Weighting& weighting, const Point& best,
                                           const std::vector<Point>& other_ends, const Workers& workers);

/// Fills in the estimates, their correlations and the rivals. An interval holds the errors at the least misfit, what
/// the assumed values could change, and the intervals of the alternatives, which must fit as well as the least.
void find_intervals(const Misfit& misfit, const Weighting& weighting, const Point& least,
                    const std::vector<Alternative>& alternatives, const Workers& workers, Fit& fit);

}  // namespace oedo::studies
