#include "studies/fit/uncertainty.hpp"

#include <Eigen/Jacobi>
#include <Eigen/SVD>
#include <boost/math/distributions/students_t.hpp>

#include "models/lists.hpp"

namespace oedo::studies {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

Index index(std::size_t count) {
  return static_cast<Index>(count);
}

MatrixXd product(const MatrixXd& a, const MatrixXd& b) {
  return a.lazyProduct(b);
}

MatrixXd outer(const MatrixXd& column) {
  return product(column, column.transpose());
}

/// The SVD of matrix' * matrix. V has the directions from the steepest, and each singular value is a squared gain.
auto normal_svd(const MatrixXd& matrix) {
  return Eigen::JacobiSVD<MatrixXd, Eigen::NoQRPreconditioner>(product(matrix.transpose(), matrix),
                                                               Eigen::ComputeFullV);
}

/// The directions in which the parameters can move, sorted into those that the readings feel and those they do not.
struct Sensitivity {
  MatrixXd inverse;  ///< Of the normal matrix, within the first kind.
  MatrixXd felt;     ///< The first kind, as columns.
  MatrixXd unfelt;   ///< The projection on the second kind.
};

/// Differences of an adaptive solver are never quite zero, so a slope counts only if a longer difference confirms it.
Sensitivity find_sensitivity(const MatrixXd& slopes, const MatrixXd& longer) {
  const auto svd = normal_svd(slopes);
  const VectorXd& squares = svd.singularValues();
  const Index count = slopes.cols();
  Sensitivity result{MatrixXd::Zero(count, count), MatrixXd(count, 0), MatrixXd::Zero(count, count)};
  for (Index k = 0; k < count; ++k) {
    MatrixXd direction = svd.matrixV().col(k);
    const double doubt = product(slopes - longer, direction).squaredNorm();
    if (squares[k] > std::max(4 * doubt, 1e-12 * squares[0])) {
      result.inverse += outer(direction) / squares[k];
      result.felt.conservativeResize(count, result.felt.cols() + 1);
      result.felt.rightCols(1) = direction;
    } else {
      direction = (direction.array().abs() > 0.03).select(direction, 0);
      result.unfelt += outer(direction);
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
  const auto svd = normal_svd(scaled);
  return product(scaled, svd.matrixV().leftCols((svd.singularValues().array() > 0.1).count()));
}

/// The slopes of some of the parameters, over the spreads of the residuals.
MatrixXd weighted(const Misfit::Slopes& slopes, const std::vector<std::size_t>& moving, const Weighting& weighting) {
  MatrixXd matrix(index(weighting.spread.size()), index(moving.size()));
  for (std::size_t k = 0; k < moving.size(); ++k) {
    for (std::size_t i = 0; i < weighting.spread.size(); ++i)
      matrix(index(i), index(k)) = slopes.columns[moving[k]][i] / weighting.spread[i];
  }
  return matrix;
}

/// The sum of slopes' * values over a run of residuals, as a column.
MatrixXd pull_of(const MatrixXd& slopes, const VectorXd& values, const Misfit::Run& run) {
  return product(slopes.middleRows(index(run.first), index(run.count)).transpose(),
                 values.segment(index(run.first), index(run.count)));
}

/// The misfit, linearised about its least.
class Linearised {
 public:
  Linearised(const Misfit& misfit, const Weighting& weighting, const Point& least)
      : misfit_(misfit), weighting_(weighting), least_(least), shares_(index(misfit.size())) {
    // A residual beyond the knee of the loss pulls no harder than one at it, and adds little stiffness.
    for (std::size_t i = 0; i < misfit.size(); ++i) shares_[index(i)] = weighting.share(least.residuals, i);
    pulls_ = pulls_of(least.residuals);
  }

  /// A parameter at its bound may truly lie inside it, so it moves with the rest. But one that the readings do not
  /// feel there, or a load's time that they do not feel, is held, so as not to unsettle the others.
  void choose_moving(const Misfit::Slopes& near, const Misfit::Slopes& far) {
    const std::vector<Parameter>& parameters = misfit_.calibration().parameters;
    moving = indices_below(parameters.size());
    while (!moving.empty()) {
      slopes_ = weighted(near, moving, weighting_);
      sensitivity =
          find_sensitivity(shares_.asDiagonal() * slopes_, shares_.asDiagonal() * weighted(far, moving, weighting_));
      std::vector<std::size_t> kept;
      for (std::size_t k = 0; k < moving.size(); ++k) {
        const Parameter& parameter = parameters[moving[k]];
        const bool may_be_held =
            parameter.handles == &Handling::load_time || parameter.is_at_bound(least_.coordinates[moving[k]]);
        if (!may_be_held || sensitivity.unfelt(index(k), index(k)) < 0.9) kept.push_back(moving[k]);
      }
      if (kept == moving) return;
      moving = kept;
    }
  }

  /// From noise and wander of one size throughout each stream.
  [[nodiscard]] MatrixXd from_noise() const {
    const MatrixXd stiffness = shares_.asDiagonal() * slopes_;
    VectorXd white(slopes_.rows());
    for (std::size_t i = 0; i < misfit_.measured_size(); ++i) white[index(i)] = misfit_.white_variance(i);
    MatrixXd pull = no_pull();
    for (const Misfit::Stream& stream : misfit_.streams()) {
      const auto part = [&](const auto& whole) { return whole.middleRows(index(stream.first), index(stream.count)); };
      pull += pull_covariance(part(slopes_), part(pulls_), part(white),
                              absorbed_by(part(stiffness), stiffness, sensitivity.felt));
    }
    return covariance_of(pull);
  }

  /// From how hard each step pulls against the others, which shows a misfit that is all in a few readings.
  [[nodiscard]] MatrixXd from_steps() const {
    MatrixXd pull = no_pull();
    for (const Misfit::Run& step : misfit_.steps()) pull += outer(pull_of(slopes_, pulls_, step));
    return covariance_of(pull);
  }

  /// A rounding is uniform over a division, and no number of equal readings averages it away.
  [[nodiscard]] MatrixXd from_rounding() const {
    const VectorXd unit = pulls_of(Series(misfit_.size(), 1));
    MatrixXd pull = no_pull();
    for (const Misfit::Run& run : misfit_.plateaus())
      pull += square(run.division) / 12 * outer(pull_of(slopes_, unit, run));
    return covariance_of(pull);
  }

  /// A usual value is itself a reading, whose residual has a variance of 1.
  [[nodiscard]] MatrixXd from_usual_values() const {
    const VectorXd unit = pulls_of(Series(misfit_.size(), 1));
    MatrixXd pull = no_pull();
    for (std::size_t i = misfit_.measured_size(); i < misfit_.size(); ++i)
      pull += outer(pull_of(slopes_, unit, {i, 1}));
    return covariance_of(pull);
  }

  /// The step that a finer solve would still take, from the solver's error or from a descent that stopped short.
  /// However well that comes out, no parameter is known more closely than the solver's tolerance.
  [[nodiscard]] MatrixXd from_solver() const {
    const std::optional<Series> finer = misfit_.residuals(least_.coordinates, Misfit::Accuracy::fine);
    const Misfit::Run all{0, misfit_.size()};
    MatrixXd pull = pull_of(slopes_, finer ? pulls_of(*finer) : pulls_, all);
    const MatrixXd on_bounds = pull_of(slopes_, pulls_, all);
    for (std::size_t k = 0; k < moving.size(); ++k) {
      if (misfit_.calibration().parameters[moving[k]].is_at_bound(least_.coordinates[moving[k]]))
        pull(index(k), 0) -= on_bounds(index(k), 0);
    }
    const Calibration& calibration = misfit_.calibration();
    MatrixXd covariance = covariance_of(outer(pull));
    covariance.diagonal().array() +=
        square(calibration.model(0, calibration.values(least_.coordinates)).value().tolerance);
    return covariance;
  }

  std::vector<std::size_t> moving{};
  Sensitivity sensitivity{};

 private:
  [[nodiscard]] VectorXd pulls_of(const Series& residuals) const {
    VectorXd pulls = shares_;
    for (std::size_t i = 0; i < residuals.size(); ++i) pulls[index(i)] *= residuals[i] / weighting_.spread[i];
    return pulls;
  }
  [[nodiscard]] MatrixXd no_pull() const { return MatrixXd::Zero(slopes_.cols(), slopes_.cols()); }
  [[nodiscard]] MatrixXd covariance_of(const MatrixXd& pull) const {
    return product(product(sensitivity.inverse, pull), sensitivity.inverse);
  }

  const Misfit& misfit_;
  const Weighting& weighting_;
  const Point& least_;
  VectorXd shares_;
  VectorXd pulls_;
  MatrixXd slopes_;
};

}  // namespace

LocalErrors find_local_errors(const Misfit& misfit, const Weighting& weighting, const Point& least,
                              const Workers& workers) {
  const std::size_t count = least.coordinates.size();
  const Misfit::Slopes near = misfit.slopes(least.coordinates, least.residuals, Misfit::Accuracy::full, 0.02, workers);
  const Misfit::Slopes far = misfit.slopes(least.coordinates, least.residuals, Misfit::Accuracy::full, 0.04, workers);
  LocalErrors result{Series(count, NAN), NAN, near.blocked, std::vector(count, Series(count, NAN))};
  Linearised linear(misfit, weighting, least);
  linear.choose_moving(near, far);
  const std::vector<std::size_t>& moving = linear.moving;
  if (moving.empty()) return result;

  const MatrixXd noise = linear.from_noise();
  const MatrixXd steps = linear.from_steps();
  const MatrixXd covariance = noise + linear.from_rounding() + linear.from_solver() + linear.from_usual_values();
  const MatrixXd with_unfelt = covariance + 1e4 * linear.sensitivity.unfelt;
  const double freedom = std::max(1.0, static_cast<double>(index(misfit.size()) - linear.sensitivity.felt.cols()));
  result.reach = quantile(boost::math::students_t(freedom), 0.975);
  for (Index a = 0; a < covariance.cols(); ++a) {
    const std::size_t j = moving[static_cast<std::size_t>(a)];
    for (Index b = 0; b < covariance.cols(); ++b) {
      result.correlations[j][moving[static_cast<std::size_t>(b)]] =
          with_unfelt(a, b) / std::sqrt(with_unfelt(a, a) * with_unfelt(b, b));
    }
    // The noise and the steps are two views of the same errors, so the greater is taken.
    if (linear.sensitivity.unfelt(a, a) == 0)
      result.errors[j] = std::sqrt(covariance(a, a) + std::max(steps(a, a) - noise(a, a), 0.0));
  }
  return result;
}

}  // namespace oedo::studies
