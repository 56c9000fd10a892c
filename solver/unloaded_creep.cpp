#include "solver/unloaded_creep.hpp"

#include <algorithm>
#include <functional>

namespace oedo {

double unloaded_creep(const Problem& problem, const Solution& solution) {
  const bool loads_only = std::all_of(problem.stages.begin(), problem.stages.end(), std::mem_fn(&Stage::is_load_step));
  const double duration = solution.stages.back().end.time;
  if (!loads_only || !problem.starts_at_rest() || !problem.any_law(&compression::Traits::creeps) || duration <= 0)
    return 0;

  Problem unloaded = problem;
  unloaded.stages = {{.control = Control::hold, .duration = duration}};
  unloaded.output_times = {duration};
  unloaded.probes.clear();
  unloaded.offsets.clear();
  if (problem.engine != Engine::column) {
    unloaded.engine = Engine::column;  // Close enough for a warning, and far quicker.
    if (unloaded.drain) unloaded.drain->strain = RadialStrain::equal;
  }
  unloaded.tolerance = 1e-3;
  return solve(unloaded).stages.back().end.settlement;
}

}  // namespace oedo
