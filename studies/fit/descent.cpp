#include "studies/fit/descent.hpp"

#include <Eigen/QR>

namespace oedo::studies {
namespace {

/// The residuals near a point, each scaled so that least squares has the gradient of Huber's loss.
struct Tangent {
  Eigen::MatrixXd slopes;
  Eigen::VectorXd residuals;
  bool is_hemmed_in = false;
  bool is_at_edge = false;

  /// The least of |slopes step + residuals|² + damping |step|². All coordinates are damped alike: Marquardt's scaling
  /// would fling those that matter little to their bounds.
  [[nodiscard]] Eigen::VectorXd step(double damping) const {
    const Eigen::Index count = slopes.cols();
    Eigen::MatrixXd system(slopes.rows() + count, count);
    system << slopes, std::sqrt(damping) * Eigen::MatrixXd::Identity(count, count);
    Eigen::VectorXd target = Eigen::VectorXd::Zero(system.rows());
    target.head(slopes.rows()) = -residuals;
    return system.householderQr().solve(target);
  }
  [[nodiscard]] double gain(const Eigen::VectorXd& step) const {
    const Eigen::VectorXd change = slopes * step;
    return -change.dot(residuals + change / 2);
  }
  [[nodiscard]] bool is_level() const { return (slopes.transpose() * residuals).lpNorm<Eigen::Infinity>() <= 1e-10; }
};

Eigen::Map<const Eigen::VectorXd> as_vector(const Series& values) {
  return {values.data(), static_cast<Eigen::Index>(values.size())};
}

Tangent tangent_at(const Point& point, const Misfit& misfit, const Weighting& weighting, const Misfit::Slopes& found) {
  Series weights(misfit.size());
  for (std::size_t i = 0; i < weights.size(); ++i)
    weights[i] = std::sqrt(weighting.share(point.residuals, i)) / weighting.spread[i];
  Tangent tangent{.slopes = Eigen::MatrixXd::Zero(as_vector(weights).size(), as_vector(point.coordinates).size()),
                  .residuals = as_vector(point.residuals).cwiseProduct(as_vector(weights)),
                  .is_hemmed_in = found.is_hemmed_in,
                  .is_at_edge = std::count(found.blocked.begin(), found.blocked.end(), true) > 0};
  for (std::size_t j = 0; j < found.columns.size(); ++j) {
    const Eigen::VectorXd column = as_vector(found.columns[j]).cwiseProduct(as_vector(weights));
    // A step is clipped at the bounds, and would then crawl along one. A parameter that presses on its bound is held.
    const Range limits = misfit.calibration().parameters[j].limits();
    const double x = point.coordinates[j];
    if (column.dot(tangent.residuals) > 0 ? x > limits.low : x < limits.high)
      tangent.slopes.col(static_cast<Eigen::Index>(j)) = column;
  }
  return tangent;
}

Series moved(Series coordinates, const Eigen::VectorXd& step, const Calibration& calibration) {
  for (std::size_t j = 0; j < coordinates.size(); ++j) {
    const Range limits = calibration.parameters[j].limits();
    coordinates[j] = std::clamp(coordinates[j] + step[static_cast<Eigen::Index>(j)], limits.low, limits.high);
  }
  return coordinates;
}

}  // namespace

// The damping follows Nielsen's rule (Madsen, Nielsen and Tingleff, 2004).
Point descend(const Misfit& misfit, const Weighting& weighting, Point from, Misfit::Accuracy accuracy,
              std::size_t iterations, const Workers& workers, std::optional<std::size_t> held) {
  const auto linearise = [&](const Point& at) {
    return tangent_at(at, misfit, weighting,
                      misfit.slopes(at.coordinates, at.residuals, accuracy, 0.02, workers, held));
  };
  const bool rough = accuracy == Misfit::Accuracy::rough;
  const double scale = 2 * weighting.cost(from.residuals) + 1e-12;
  double damping = scale / (rough ? 4 : 100);
  double growth = 2;
  double since_failure = infinity;  // The number of trials that have been solved since one could not be.
  Point best{from.coordinates, from.residuals};
  Point here = std::move(from);
  Tangent tangent = linearise(here);
  bool stopped = tangent.is_level();
  std::size_t taken = 0;
  while (!stopped && taken < iterations) {
    const Eigen::VectorXd step = tangent.step(damping);
    if (!step.allFinite()) break;
    Point trial{moved(here.coordinates, step, misfit.calibration())};
    std::optional<Series> residuals = misfit.residuals(trial.coordinates, accuracy);
    since_failure = residuals ? since_failure + 1 : 0;
    const double cost = weighting.cost(here.residuals);
    const double gain = residuals ? cost - weighting.cost(*residuals) : -infinity;
    if (residuals) trial.residuals = std::move(*residuals);
    if (cost - gain < weighting.cost(best.residuals)) best = trial;

    const double distance = (as_vector(trial.coordinates) - as_vector(here.coordinates)).norm();
    stopped = distance <= 1e-5 * (as_vector(here.coordinates).norm() + 1e-5) ||
              std::abs(gain) <= (rough ? 2e-3 : 1e-4) * cost;
    if (stopped) break;
    ++taken;
    if (const double quality = gain / tangent.gain(step); quality > 1e-3) {
      here = std::move(trial);
      tangent = linearise(here);
      damping *= std::max(1.0 / 3, 1 - std::pow(2 * quality - 1, 3));
      growth = 2;
    } else {
      damping *= growth;
      growth *= 2;
    }
    stopped = tangent.is_level() || damping >= 1e7 * scale;
  }
  // It may be trials that cannot be solved that have shrunk the step, or the slopes, to nothing.
  best.is_stuck = stopped && (since_failure == 0 || tangent.is_hemmed_in || (tangent.is_at_edge && since_failure <= 2));
  best.converged = stopped && !best.is_stuck;
  best.iterations = taken + 1;
  return best;
}

}  // namespace oedo::studies
