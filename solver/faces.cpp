#include "solver/faces.hpp"

#include <algorithm>

#include "solver/initial_state.hpp"

namespace oedo {

bool hangs_in_ring(const Problem& problem, const Solution& solution, std::size_t stage) {
  if (!problem.friction || !problem.bottom_drains() || problem.engine != Engine::column || stage == 0) return false;
  const Stage& unloading = problem.stages[stage];
  const Row& before = solution.stages[stage - 1].end;
  return unloading.control == Control::stress && unloading.ramp == 0 &&
         unloading.value < before.total_stress - before.base_stress;
}

std::optional<Breakdown> breakdown_at_face(const Problem& problem, const Solution& solution) {
  // Fields, where they are kept, reach the borders between layers too.
  for (const Field& field : solution.fields) {
    if (std::ranges::any_of(field.points.kept, [](const PointValues& point) { return point.void_ratio <= 0; }))
      return Breakdown::no_voids;
  }
  for (std::size_t stage = 0; stage < solution.stages.size(); ++stage) {
    if (hangs_in_ring(problem, solution, stage)) return Breakdown::hangs_in_ring;
  }
  if (problem.is_site() || problem.friction || problem.engine == Engine::coupled) return std::nullopt;
  // A face with next to no stress of its own is always at the limit, to within the error.
  const double slack = std::max(problem.tolerance * solution.largest_stress - problem.initial_stress, 0.0);
  const auto lifts = [&](const Row& row) { return row.base_excess_pressure > row.total_stress + slack; };
  if (problem.drainage == Drainage::bottom && !problem.drain && std::ranges::any_of(solution.history, lifts))
    return Breakdown::lifts_at_top;

  const auto stress_at_end = [](const StageResult& stage) { return stage.end.total_stress; };
  const Row& end = std::ranges::max_element(solution.stages, {}, stress_at_end)->end;
  const InitialState initial(problem);
  const auto loses_voids = [&](std::size_t index, double depth) {
    const Layer& layer = problem.layers[index];
    const InitialPoint start = initial.at(index, depth);
    const double load = end.total_stress - problem.initial_stress;
    if (!layer.has_void_ratio() || !(load > 0)) return false;
    return start.drained(layer, load, end.stage_time).compression >= start.void_ratio;
  };
  const bool open_top = problem.top_drains() || problem.free_strain();
  if ((open_top && loses_voids(0, 0)) ||
      (problem.bottom_drains() && loses_voids(problem.layers.size() - 1, problem.height())))
    return Breakdown::no_voids;
  return std::nullopt;
}

}  // namespace oedo
