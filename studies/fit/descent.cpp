#include "studies/fit/descent.hpp"

#include <ceres/cost_function.h>
#include <ceres/evaluation_callback.h>
#include <ceres/loss_function.h>
#include <ceres/problem.h>
#include <ceres/solver.h>

namespace oedo::studies {
namespace {

/// One solve gives every residual, but each must be a block of its own to have its own loss. So the solves are made
/// here, once for each point that Ceres visits, and the blocks only read them.
struct Evaluation final : ceres::EvaluationCallback {
  Evaluation(const Misfit& function, const Weighting& weights, Point from, Misfit::Accuracy level, const Workers& pool)
      : misfit(function),
        weighting(weights),
        accuracy(level),
        workers(pool),
        best(std::move(from)),
        coordinates(best.coordinates),
        solved_at(coordinates),
        residuals(best.residuals) {}

  void PrepareForEvaluation(bool wants_slopes, bool /*is_new*/) override {
    if (coordinates != solved_at) {
      solved_at = coordinates;
      residuals = misfit.residuals(coordinates, accuracy);
      since_failure = residuals ? since_failure + 1 : 0;
    }
    if (!residuals) return;
    if (weighting.cost(*residuals) < weighting.cost(best.residuals)) best = {coordinates, *residuals};
    if (!wants_slopes) return;
    Misfit::Slopes found = misfit.slopes(coordinates, *residuals, accuracy, 0.02, workers, held);
    is_hemmed_in = found.is_hemmed_in;
    is_at_edge = std::count(found.blocked.begin(), found.blocked.end(), true) > 0;
    slopes = std::move(found.columns);
    // Ceres clips a step at the bounds, and would then crawl along one. A parameter that presses on its bound is held.
    for (std::size_t j = 0; j < slopes.size(); ++j) {
      double gradient = 0;
      for (std::size_t i = 0; i < misfit.size(); ++i)
        gradient += slopes[j][i] * (*residuals)[i] * weighting.share(*residuals, i) / square(weighting.spread[i]);
      const Range limits = misfit.calibration().parameters[j].limits();
      if (gradient > 0 ? coordinates[j] <= limits.low : coordinates[j] >= limits.high)
        slopes[j].assign(misfit.size(), 0);
    }
  }

  /// Whether it is trials that cannot be solved that have shrunk the step, or the slopes, to nothing.
  [[nodiscard]] bool is_stuck() const { return !residuals || is_hemmed_in || (is_at_edge && since_failure <= 2); }

  const Misfit& misfit;
  const Weighting& weighting;
  Misfit::Accuracy accuracy;
  const Workers& workers;
  Point best;
  Series coordinates;  ///< Ceres moves these.
  Series solved_at;
  std::optional<Series> residuals;
  std::vector<Series> slopes{};
  std::optional<std::size_t> held{};
  bool is_hemmed_in = false;
  bool is_at_edge = false;
  double since_failure = infinity;  ///< The number of trials that have been solved since one could not be.
};

class Residual final : public ceres::CostFunction {
 public:
  Residual(const Evaluation& evaluation, std::size_t index) : evaluation_(evaluation), index_(index) {
    set_num_residuals(1);
    mutable_parameter_block_sizes()->push_back(static_cast<int>(evaluation.coordinates.size()));
  }

  bool Evaluate(double const* const* /*parameters*/, double* residual, double** jacobians) const override {
    if (!evaluation_.residuals) return false;  // Ceres then tries a shorter step.
    const double spread = evaluation_.weighting.spread[index_];
    *residual = (*evaluation_.residuals)[index_] / spread;
    if (jacobians == nullptr || jacobians[0] == nullptr) return true;
    for (std::size_t j = 0; j < evaluation_.slopes.size(); ++j)
      jacobians[0][j] = evaluation_.slopes[j][index_] / spread;
    return true;
  }

 private:
  const Evaluation& evaluation_;
  std::size_t index_;
};

}  // namespace

Point descend(const Misfit& misfit, const Weighting& weighting, Point from, Misfit::Accuracy accuracy,
              std::size_t iterations, const Workers& workers, std::optional<std::size_t> held) {
  const double cost = weighting.cost(from.residuals);
  Evaluation evaluation(misfit, weighting, std::move(from), accuracy, workers);
  evaluation.held = held;
  ceres::Problem::Options shared;
  shared.evaluation_callback = &evaluation;
  ceres::Problem problem(shared);
  double* coordinates = evaluation.coordinates.data();
  for (std::size_t i = 0; i < misfit.size(); ++i)
    problem.AddResidualBlock(new Residual(evaluation, i), new ceres::HuberLoss(weighting.knee), coordinates);
  for (std::size_t j = 0; j < evaluation.coordinates.size(); ++j) {
    const Range limits = misfit.calibration().parameters[j].limits();
    problem.SetParameterLowerBound(coordinates, static_cast<int>(j), limits.low);
    problem.SetParameterUpperBound(coordinates, static_cast<int>(j), limits.high);
  }

  const bool rough = accuracy == Misfit::Accuracy::rough;
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_QR;
  options.logging_type = ceres::SILENT;
  options.max_num_iterations = static_cast<int>(iterations);
  options.max_num_line_search_step_size_iterations = 0;
  // All coordinates are damped alike. Marquardt's scaling would fling those that matter little to their bounds.
  options.jacobi_scaling = false;
  options.min_lm_diagonal = options.max_lm_diagonal = 2 * cost + 1e-12;
  options.initial_trust_region_radius = rough ? 4 : 100;
  options.min_trust_region_radius = 1e-7;
  options.function_tolerance = rough ? 2e-3 : 1e-4;
  options.parameter_tolerance = 1e-5;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  const bool stopped = summary.termination_type == ceres::CONVERGENCE;
  evaluation.best.is_stuck = stopped && evaluation.is_stuck();
  evaluation.best.converged = stopped && !evaluation.best.is_stuck;
  evaluation.best.iterations = summary.iterations.size();
  return evaluation.best;
}

}  // namespace oedo::studies
