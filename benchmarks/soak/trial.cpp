#include "soak/trial.hpp"

#include "formats/case/case.hpp"
#include "soak/random_case.hpp"
#include "solver/solve.hpp"
#include "verification/reference_case.hpp"

namespace oedo::soak {
namespace {

/// The problem with each stage cut to the time it took, so that two solutions can be compared at the same times.
Problem with_fixed_times(Problem problem, const Solution& solution) {
  std::vector<Stage> stages;
  for (const StageResult& result : solution.stages) {
    Stage stage = problem.stages[result.end.stage - 1];
    stage.until = {};
    stage.duration = result.end.stage_time;
    stages.push_back(stage);
  }
  problem.stages = stages;
  for (const Row& row : solution.history) problem.output_times.push_back(row.time);
  return problem;
}

bool is_finite(const Row& row) {
  return std::isfinite(row.time + row.total_stress + row.settlement + row.void_ratio + row.effective_stress +
                       row.mean_excess_pressure + row.base_excess_pressure);
}

bool is_physical(const Solution& solution) {
  return solution.failure && solution.failure->cause != Failure::Cause::no_convergence;
}

}  // namespace

Trial run_trial(std::uint64_t seed) {
  const Problem problem = read_case({"random", random_case(seed)}).problem;
  const Solution solution = solve(problem);
  Trial trial{.outcome = Trial::Outcome::failed_numerically,
              .water_balance_error = solution.water_balance_error,
              .warned = solution.mesh_error > problem.tolerance,
              .cells = solution.size.cells,
              .effort = solution.effort};
  if (!std::ranges::all_of(solution.history, is_finite) || (solution.failure && !is_physical(solution))) return trial;

  Problem tight = solution.failure ? problem : with_fixed_times(problem, solution);
  tight.tolerance *= tighter;
  const Solution exact = solve(tight);
  if (solution.failure) {
    trial.cause = solution.failure->cause;
    if (is_physical(exact)) trial.outcome = Trial::Outcome::stopped_physically;
  } else if (!exact.failure) {
    trial.outcome = Trial::Outcome::finished;
    trial.doubt_over_tolerance = exact.mesh_error / problem.tolerance;
    trial.error_over_tolerance =
        verification::history_error(solution.history, exact.history, negligible_strain * problem.height()) /
        problem.tolerance;
  }
  return trial;
}

}  // namespace oedo::soak
