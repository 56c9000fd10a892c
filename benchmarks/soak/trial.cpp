#include "soak/trial.hpp"

#include <chrono>

#include "formats/case/case.hpp"
#include "soak/random_case.hpp"
#include "solver/hypothesis.hpp"
#include "solver/site_results.hpp"
#include "solver/solve.hpp"
#include "solver/surface_layer.hpp"
#include "text/errors.hpp"
#include "verification/check.hpp"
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
  const double planned = LoadBound(problem).duration;
  problem.stages = stages;
  // A surface layer depends on how long the stages may last, so a last one that ends at once keeps the time that was
  // cut.
  if (const double cut = planned - LoadBound(problem).duration;
      cut > 1e-9 * planned && surface_layer_depth(problem) > 0) {
    problem.stages.push_back(
        {.control = Control::hold, .vacuum = stages.back().vacuum, .duration = cut, .until = {.consolidation = -1e9}});
  }
  for (const Row& row : solution.history) problem.output_times.push_back(row.time);
  return problem;
}

bool is_finite(const Row& row, bool has_void_ratio) {
  return std::isfinite(row.time + row.total_stress + row.settlement + (has_void_ratio ? row.void_ratio : 0) +
                       row.effective_stress + row.mean_excess_pressure + row.base_excess_pressure);
}

bool is_physical(const Solution& solution) {
  return solution.failure && solution.failure->cause != Failure::Cause::no_convergence;
}

/// Ground may settle with no load on it, so pressures are judged against the largest of them too, or 1 Pa. The
/// settlements of layers and of further verticals are judged against the largest of any.
double site_error(const Problem& problem, const Solution& found, const Solution& exact) {
  using verification::worst;
  const auto settlements = [](const Row& row) {
    std::vector<double> all = row.layers;
    all.insert(all.end(), row.verticals.begin(), row.verticals.end());
    all.push_back(row.settlement);
    return all;
  };
  const double settlement =
      std::max(worst(exact.history, [&](const Row& row) { return worst(settlements(row), std::identity()); }),
               negligible_strain * problem.height());
  const double stress = worst(exact.history, [&](const Row& row) {
    return worst(std::array{row.mean_excess_pressure, row.base_excess_pressure, exact.largest_stress, 1e-3},
                 std::identity());
  });
  double error = verification::history_error(found.history, exact.history, settlement, stress);
  for (std::size_t i = 0; std::isfinite(error) && i < exact.history.size(); ++i) {
    const std::vector<double> got = settlements(found.history[i]);
    std::size_t j = 0;
    error = std::max(
        error, worst(settlements(exact.history[i]), [&](double want) { return got.at(j++) - want; }) / settlement);
  }
  // The two runs may choose other verticals along a line, but most are the same.
  const auto compare = [&](const std::vector<Station>& got, const std::vector<Station>& wanted) {
    const double scale = std::max(settlement, std::abs(greatest_settlement(problem, exact).settlement));
    for (const Station& one : got) {
      const auto same = std::ranges::find(wanted, one.position, &Station::position);
      if (same != wanted.end()) error = std::fmax(error, std::abs(one.settlement() - same->settlement()) / scale);
    }
  };
  compare(found.survey.grid, exact.survey.grid);
  for (std::size_t i = 0; i < found.survey.lines.size(); ++i) {
    if (!problem.survey.lines[i].is_of_offsets)
      compare(found.survey.lines[i].stations, exact.survey.lines.at(i).stations);
  }
  return error;
}

Solution solve_within(const Problem& problem, double seconds, double work_factor = 1) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  return solve(problem, {.work_factor = work_factor,
                         .monitor = [end](const Progress& /*now*/) { return std::chrono::steady_clock::now() < end; }});
}

bool was_cut_short(const Solution& solution) {
  return solution.failure && (solution.failure->cause == Failure::Cause::interrupted ||
                              solution.failure->cause == Failure::Cause::interrupted_refinement);
}

}  // namespace

Trial try_problem(const Problem& problem, bool is_site, double seconds) {
  const Solution solution = solve_within(problem, seconds);
  Trial trial{.outcome = Trial::Outcome::failed_numerically,
              .water_balance_error = solution.water_balance_error,
              .warned = solution.mesh_error > problem.tolerance,
              .cells = solution.size.cells,
              .effort = solution.effort};
  if (was_cut_short(solution)) {
    trial.outcome = Trial::Outcome::out_of_time;
    return trial;
  }
  const auto finite = [&](const Row& row) { return is_finite(row, problem.has_void_ratio()); };
  if (!std::ranges::all_of(solution.history, finite) || (solution.failure && !is_physical(solution)) ||
      std::ranges::count(solution.lost_stations, Failure::Cause::no_convergence, &Failure::cause) > 0)
    return trial;

  Problem tight = solution.failure ? problem : with_fixed_times(problem, solution);
  tight.tolerance *= tighter;
  const Solution exact = solve_within(tight, seconds, 1 / tighter);
  if (was_cut_short(exact)) {
    trial.outcome = Trial::Outcome::unchecked;
  } else if (solution.failure) {
    trial.cause = solution.failure->cause;
    if (is_physical(exact)) trial.outcome = Trial::Outcome::stopped_physically;
  } else if (exact.failure) {
    const bool foretold = is_physical(exact) && solution.breakdown.has_value();
    trial.outcome = foretold ? Trial::Outcome::warned_of_face : Trial::Outcome::tighter_run_stopped;
  } else {
    trial.outcome = Trial::Outcome::finished;
    trial.doubt_over_tolerance = exact.mesh_error / problem.tolerance;
    trial.error_over_tolerance =
        (is_site ? site_error(problem, solution, exact)
                 : verification::history_error(solution.history, exact.history, negligible_strain * problem.height())) /
        problem.tolerance;
    // The limit on its work may have left the tighter run on the worse mesh of the two.
    const bool is_rougher = exact.size.cells < solution.size.cells;
    if (!trial.is_sound() && trial.doubt_over_tolerance > 1 && is_rougher) {
      trial.outcome = Trial::Outcome::no_tighter;
      trial.error_over_tolerance = 0;
    }
  }
  return trial;
}

Trial run_trial(std::uint64_t seed, double seconds, std::optional<Hypothesis> hypothesis) {
  const bool is_site = is_site_seed(seed);
  Problem problem;
  try {
    problem = read_case({"random", random_case(seed)}).problem;
  } catch (const InputError&) {
    if (!reaches(seed, first_site_seed)) throw;
    return {.outcome = Trial::Outcome::refused};
  }
  if (hypothesis && problem.engine != Engine::coupled) apply_hypothesis(problem, hypothesis);
  return try_problem(problem, is_site, seconds);
}

}  // namespace oedo::soak
