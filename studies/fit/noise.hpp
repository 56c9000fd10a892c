#pragma once

#include <Eigen/Core>

namespace oedo::studies {

/// The covariance of slopes' * errors, for the errors of one stream of residuals.
///
/// Those are taken to be independent errors, with variances in proportion to `white`, plus a wander whose correlation
/// fades exponentially from one residual to the next. A fit absorbs much of any slow wander, so the residuals alone
/// understate it. The restricted likelihood allows for that, and weighs each size and speed of wander.
/// NaN if the fit leaves no residual free to tell by.
Eigen::MatrixXd pull_covariance(const Eigen::MatrixXd& slopes, const Eigen::VectorXd& residuals,
                                const Eigen::VectorXd& white, const Eigen::MatrixXd& absorbed);

}  // namespace oedo::studies
