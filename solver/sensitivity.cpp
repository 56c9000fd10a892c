#include "solver/sensitivity.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "solver/site_results.hpp"

namespace oedo {
namespace {

/// Close enough for a warning, and far quicker.
Problem rough_copy(const Problem& problem) {
  Problem rough = centre_line(problem);
  rough.reports_consolidation = false;
  rough.tolerance = 1e-3;
  return rough;
}

}  // namespace

Problem centre_line(Problem problem) {
  problem.probes.clear();
  problem.survey = {};
  problem.residual_after.reset();
  if (problem.engine != Engine::column) {
    problem.engine = Engine::column;
    if (problem.drain) problem.drain->strain = RadialStrain::equal;
  }
  return problem;
}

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

double surface_layer_effect(const Problem& problem, const Solution& solution) {
  const double duration = solution.stages.back().end.time;
  if (surface_layer_depth(problem) == 0 || duration <= 0) return 0;
  Problem trial = rough_copy(problem);
  trial.output_times.clear();
  for (int i = 40; i >= 0; --i) trial.output_times.push_back(duration * std::pow(10, -i / 8.0));
  const Solution usual = solve(trial);
  trial.surface_layer_factor = 2;
  const Solution thicker = solve(trial);
  double effect = 0;
  for (std::size_t i = 0; i < std::min(usual.history.size(), thicker.history.size()); ++i)
    effect = std::max(effect, std::abs(thicker.history[i].settlement - usual.history[i].settlement));
  return effect;
}

}  // namespace oedo
