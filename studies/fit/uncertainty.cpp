#include "studies/fit/uncertainty.hpp"

#include <Eigen/Jacobi>
#include <Eigen/SVD>
#include <boost/math/distributions/students_t.hpp>

#include "studies/fit/noise.hpp"

namespace oedo::studies {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Standing = Estimate::Standing;

Index index(std::size_t count) {
  return static_cast<Index>(count);
}

MatrixXd product(const MatrixXd& a, const MatrixXd& b) {
  return a.lazyProduct(b);
}

/// The directions of a matrix, from its steepest, with the square of its gain along each.
struct Directions {
  explicit Directions(const MatrixXd& matrix) {
    const Eigen::JacobiSVD<MatrixXd, Eigen::NoQRPreconditioner> svd(product(matrix.transpose(), matrix),
                                                                    Eigen::ComputeFullV);
    vectors = svd.matrixV();
    squares = svd.singularValues();
  }
  MatrixXd vectors;
  VectorXd squares;
};

/// The directions in which the parameters can move, sorted into those that the readings feel and those they do not.
struct Sensitivity {
  MatrixXd inverse;  ///< Of the normal matrix, within the first kind.
  MatrixXd felt;     ///< The first kind, as columns.
  MatrixXd unfelt;   ///< The projection on the second kind.
};

/// Differences of an adaptive solver are never quite zero, so a slope counts only if a longer difference confirms it.
Sensitivity find_sensitivity(const MatrixXd& slopes, const MatrixXd& longer) {
  const Directions directions(slopes);
  const Index count = slopes.cols();
  Sensitivity result{MatrixXd::Zero(count, count), MatrixXd(count, 0), MatrixXd::Zero(count, count)};
  for (Index k = 0; k < count; ++k) {
    MatrixXd direction = directions.vectors.col(k);
    const double doubt = product(slopes - longer, direction).squaredNorm();
    if (directions.squares[k] > std::max(4 * doubt, 1e-12 * directions.squares[0])) {
      result.inverse += product(direction, direction.transpose()) / directions.squares[k];
      result.felt.conservativeResize(count, result.felt.cols() + 1);
      result.felt.rightCols(1) = direction;
    } else {
      direction = (direction.array().abs() > 0.03).select(direction, 0);
      result.unfelt += product(direction, direction.transpose());
    }
  }
  return result;
}

/// The directions that one stream alone decides are lost to its residuals; those that others decide are not.
MatrixXd absorbed_by(const MatrixXd& own, const MatrixXd& all, const MatrixXd& felt) {
  MatrixXd unit = felt;
  for (Index k = 0; k < unit.cols(); ++k) unit.col(k) /= product(all, felt.col(k)).norm();
  MatrixXd scaled = product(own, unit);
  if (scaled.cols() == 0) return scaled;
  const Directions directions(scaled);
  const Index count = (directions.squares.array() > 0.1).count();
  return product(scaled, directions.vectors.leftCols(count));
}

}  // namespace

void find_uncertainty(const Misfit& misfit, const Weighting& weighting, const Point& least, const Workers& workers,
                      Fit& fit) {
  const std::vector<Parameter>& parameters = misfit.calibration().parameters;
  const Misfit::Slopes near = misfit.slopes(least.coordinates, least.residuals, Misfit::Accuracy::full, 0.02, workers);
  const Misfit::Slopes far = misfit.slopes(least.coordinates, least.residuals, Misfit::Accuracy::full, 0.04, workers);
  std::vector<std::size_t> moving;
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    const Range limits = parameters[j].limits();
    if (!Range{limits.low + 1e-6, limits.high - 1e-6}.contains(least.coordinates[j])) {
      fit.estimates[j].standing = Standing::at_bound;
    } else {
      moving.push_back(j);
    }
  }
  if (moving.empty()) return;

  // A residual beyond the knee of the loss pulls no harder than one at it, and adds little stiffness.
  const Index rows = index(misfit.size());
  MatrixXd slopes(rows, index(moving.size()));
  MatrixXd longer = slopes;
  VectorXd pulls(rows);
  VectorXd shares(rows);
  VectorXd white(rows);
  for (std::size_t i = 0; i < misfit.size(); ++i) {
    shares[index(i)] = weighting.share(least.residuals, i);
    pulls[index(i)] = shares[index(i)] * least.residuals[i] / weighting.spread[i];
    white[index(i)] = misfit.white_variance(i);
    for (std::size_t k = 0; k < moving.size(); ++k) {
      slopes(index(i), index(k)) = near.columns[moving[k]][i] / weighting.spread[i];
      longer(index(i), index(k)) = far.columns[moving[k]][i] / weighting.spread[i];
    }
  }
  const MatrixXd stiffness = shares.asDiagonal() * slopes;
  const Sensitivity sensitivity = find_sensitivity(stiffness, shares.asDiagonal() * longer);

  MatrixXd pull = MatrixXd::Zero(slopes.cols(), slopes.cols());
  for (const Misfit::Stream& stream : misfit.streams()) {
    const auto part = [&](const auto& whole) { return whole.middleRows(index(stream.first), index(stream.count)); };
    pull += pull_covariance(part(slopes), part(pulls), part(white),
                            absorbed_by(part(stiffness), stiffness, sensitivity.felt));
  }
  const MatrixXd covariance = product(product(sensitivity.inverse, pull), sensitivity.inverse);
  const MatrixXd with_unfelt = covariance + 1e4 * sensitivity.unfelt;
  const double freedom = std::max(1.0, static_cast<double>(rows - sensitivity.felt.cols()));
  const double reach = quantile(boost::math::students_t(freedom), 0.975);

  for (std::size_t k = 0; k < moving.size(); ++k) {
    const std::size_t j = moving[k];
    const Index a = index(k);
    for (Index b = 0; b < covariance.cols(); ++b) {
      fit.correlations[j][moving[static_cast<std::size_t>(b)]] =
          with_unfelt(a, b) / std::sqrt(with_unfelt(a, a) * with_unfelt(b, b));
    }
    Estimate& estimate = fit.estimates[j];
    if (near.blocked[j]) estimate.standing = Standing::at_edge;
    const double error = std::sqrt(covariance(a, a));
    if (near.blocked[j] || sensitivity.unfelt(a, a) > 0 || !std::isfinite(error)) continue;
    const Parameter& parameter = parameters[j];
    estimate.standard_error = error * parameter.step.value_or(estimate.value);
    estimate.interval = {parameter.unbounded_value(least.coordinates[j] - reach * error),
                         parameter.unbounded_value(least.coordinates[j] + reach * error)};
    if (reach * error <= std::log(2)) estimate.standing = Standing::determined;
  }
}

}  // namespace oedo::studies
