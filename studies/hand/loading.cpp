#include "studies/hand/loading.hpp"

#include <algorithm>
#include <cmath>

#include "solver/loading/added_stress.hpp"
#include "solver/loading/loading.hpp"

namespace oedo::studies {

Problem as_built(const Problem& problem, const Solution& solution) {
  Problem built = problem;
  built.stages.clear();
  for (const StageResult& result : solution.stages) {
    Stage stage = problem.stages[result.end.stage - 1];
    stage.until = {};
    stage.duration = result.end.stage_time;
    stage.ramp = std::min(stage.ramp, stage.duration);
    if (stage.lift && stage.lift->to_level) {
      Stage lift = stage;
      lift.duration = stage.ramp;
      lift.lift = {result.placed.fill, false, stage.lift->material};
      built.stages.push_back(lift);
      stage.ramp = stage.duration -= lift.duration;
      stage.lift = {result.end.fill, false, stage.lift->material};
      if (stage.duration <= 0) continue;
    }
    built.stages.push_back(stage);
  }
  return built;
}

double LoadState::at(const Problem& problem, const InitialState& initial, std::size_t layer, double depth) const {
  double added = stress + vacuum;
  if (!problem.starts_at_rest()) added += initial.at(layer, depth).pressure - initial.seepage(layer, depth);
  return added + added_stress_at(problem, initial, burden, depth);
}

std::vector<LoadState> load_states(const Problem& problem) {
  Loading loading(problem);
  LoadState now{.water_table = problem.water_table,
                .burden = loading.at({}),
                .amounts = transformed(problem.loads, &Load::existing)};
  std::vector<LoadState> states;
  if (!problem.starts_at_rest()) states.push_back(now);
  for (const Stage& stage : problem.stages) {
    loading.begin_stage(stage, 1, now.burden.fill, 0);
    LoadState next{now.start,
                   stage.ramp,
                   stage.control == Control::stress ? stage.value - problem.initial_stress : now.stress,
                   stage.vacuum,
                   stage.water_table.value_or(now.water_table),
                   loading.at({}),
                   now.amounts};
    for (const auto& [load, amount] : stage.loads) next.amounts[load] = amount;
    if (next.stress != now.stress || next.vacuum != now.vacuum || next.water_table != now.water_table ||
        next.burden.fill != now.burden.fill || next.amounts != now.amounts)
      states.push_back(next);
    now = next;
    now.start += stage.duration;
  }
  return states;
}

Note classical_obstacle(const Problem& problem, const Solution& solution) {
  if (std::ranges::any_of(problem.layers, [](const Layer& layer) { return layer.initial_excess.slurry; }))
    return Note::info("no-hand-method-for-slurry");
  if (problem.is_dug()) return Note::info("no-hand-method-for-excavation");
  if (problem.drain && (problem.drain->top > 0 || (problem.drain->has_uneven_vacuum() && problem.has_vacuum())))
    return Note::info("no-hand-method-for-uneven-drain");
  const Groundwater water(problem);
  bool has_buried_bed = false;
  bool keeps_a_head = false;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    has_buried_bed = has_buried_bed || (problem.layers[i].drained && i >= blanket_layers(problem));
    keeps_a_head = keeps_a_head || (problem.layers[i].drained && !water.phreatic[i]);
  }
  if (problem.has_vacuum() && (problem.bottom_drains() || has_buried_bed))
    return Note::info("no-hand-method-for-leaking-vacuum");
  if (solution.failure) return Note::info("no-hand-method-for-incomplete-run");
  for (std::size_t i = 0; i < problem.stages.size(); ++i) {
    const Stage& stage = problem.stages[i];
    if (!stage.heads.empty() ||
        (keeps_a_head && stage.water_table.value_or(problem.water_table) != problem.water_table))
      return Note::info("no-hand-method-for-seepage");
    if (!stage.is_load_step() || solution.stages[i].end.stage_time < stage.ramp * (1 - 1e-9))
      return Note::info("no-hand-method-for-control", {{"stage", i + 1}});
  }
  return {};
}

}  // namespace oedo::studies
