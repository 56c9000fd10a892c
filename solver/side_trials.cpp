#include "solver/side_trials.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "solver/initial_state.hpp"
#include "solver/site_results.hpp"

namespace oedo {
namespace {

/// Close enough for a warning, and far quicker.
Problem rough_copy(Problem problem) {
  problem.probes.clear();
  problem.offsets.clear();
  problem.residual_after.reset();
  if (problem.engine != Engine::column) {
    problem.engine = Engine::column;
    if (problem.drain) problem.drain->strain = RadialStrain::equal;
  }
  problem.tolerance = 1e-3;
  return problem;
}

}  // namespace

double unloaded_creep(const Problem& problem, const Solution& solution) {
  const bool loads_only = std::all_of(problem.stages.begin(), problem.stages.end(), std::mem_fn(&Stage::is_load_step));
  const double duration = solution.stages.back().end.time;
  if (!loads_only || !problem.starts_at_rest() || !problem.any_law(&compression::Traits::creeps) || duration <= 0)
    return 0;

  Problem unloaded = rough_copy(problem);
  unloaded.stages = {{.control = Control::hold, .duration = duration}};
  unloaded.output_times = {duration};
  return solve(unloaded).stages.back().end.settlement;
}

double skin_effect(const Problem& problem, const Solution& solution) {
  const double duration = solution.stages.back().end.time;
  if (skin_depth(problem) == 0 || duration <= 0) return 0;
  Problem trial = rough_copy(problem);
  trial.output_times.clear();
  for (int i = 40; i >= 0; --i) trial.output_times.push_back(duration * std::pow(10, -i / 8.0));
  const Solution usual = solve(trial);
  trial.skin_factor = 2;
  const Solution thicker = solve(trial);
  double effect = 0;
  for (std::size_t i = 0; i < std::min(usual.history.size(), thicker.history.size()); ++i)
    effect = std::max(effect, std::abs(thicker.history[i].settlement - usual.history[i].settlement));
  return effect;
}

std::optional<Failure::Cause> breakdown_at_face(const Problem& problem, const Solution& solution) {
  if (problem.is_site() || problem.friction || problem.engine == Engine::coupled) return std::nullopt;
  // A face with next to no stress of its own is always at the limit, to within the error.
  const double slack = std::max(problem.tolerance * solution.largest_stress - problem.initial_stress, 0.0);
  const auto lifts = [&](const Row& row) { return row.base_excess_pressure > row.total_stress + slack; };
  if (problem.drainage == Drainage::bottom && !problem.drain && std::ranges::any_of(solution.history, lifts))
    return Failure::Cause::effective_stress_zero;

  const auto bears_less = [](const StageResult& a, const StageResult& b) {
    return a.end.total_stress < b.end.total_stress;
  };
  const Row& end = std::max_element(solution.stages.begin(), solution.stages.end(), bears_less)->end;
  const InitialState initial(problem);
  const auto loses_voids = [&](std::size_t index, double depth) {
    const Layer& layer = problem.layers[index];
    const InitialPoint start = initial.at(index, depth);
    const double load = end.total_stress - problem.initial_stress;
    if (!layer.has_void_ratio() || !(load > 0)) return false;
    const compression::Step step(1 / (end.stage_time + 1));
    return layer.compression->respond(start.loaded_to(start.stress + load), step).compression >= start.void_ratio;
  };
  const bool open_top = problem.top_drains() || (problem.drain && problem.drain->strain == RadialStrain::free);
  if ((open_top && loses_voids(0, 0)) ||
      (problem.bottom_drains() && loses_voids(problem.layers.size() - 1, problem.height())))
    return Failure::Cause::void_ratio_zero;
  return std::nullopt;
}

}  // namespace oedo
