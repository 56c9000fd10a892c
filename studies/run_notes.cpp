#include "studies/run_notes.hpp"

#include <array>

#include "solver/faces.hpp"
#include "solver/limits.hpp"
#include "solver/sensitivity.hpp"
#include "solver/site_results.hpp"
#include "studies/cv_paths.hpp"
#include "studies/plan_measures.hpp"
#include "studies/strength.hpp"

namespace oedo::studies {
namespace {

/// What the model leaves out, or cannot determine, is a warning from this share of the load or of the settlement.
constexpr double notable_error = 0.05;
/// Less than that is a note, down to this share.
constexpr double notable_surface_effect = 0.02;
/// Real ground creeps under its own weight, so that is only a note from this share of the settlement. From the second
/// share, the OCR is more likely to be too low.
constexpr double notable_creep = 0.1;
constexpr double implausible_creep = 0.25;

/// A settlement or a thickness of less than this is not reported [m].
constexpr double least_reported = 1e-3;

/// In the order of Failure::Cause, and of Breakdown.
constexpr std::array cause_codes{"void-ratio-zero",  "effective-stress-zero", "table-left",
                                 "stress-unbounded", "near-failure",          "no-convergence",
                                 "end-never-met",    "interrupted",           "interrupted-refinement"};
constexpr std::array breakdown_codes{"no-voids-at-face", "lifts-at-top", "hangs-in-ring"};

/// What passes below the water table becomes lighter, but only a fill or submerging ground is given that.
Note buoyancy_warning(const Problem& problem, const Solution& solution) {
  const bool coupled = problem.engine == Engine::coupled;
  const bool has_fill =
      problem.fill || problem.submerging || std::ranges::count(problem.loads, Load::Kind::fill, &Load::kind) > 0;
  if (!problem.is_ground() || (has_fill && !coupled) || solution.largest_settlement < least_reported) return {};
  double load = problem.fill ? solution.largest_stress - problem.initial_stress : 0;
  double vacuum = 0;
  double table = problem.water_table;
  for (const Stage& stage : problem.stages) {
    if (stage.control == Control::stress) load = std::max(load, stage.value - problem.initial_stress);
    vacuum = std::max(vacuum, stage.vacuum);
    table = std::max(table, stage.water_table.value_or(0));
  }
  if (load > 0) load += vacuum;
  const double sunk = solution.largest_settlement - std::max(problem.water_table - problem.height(), 0.0);
  const double lost = problem.water_unit_weight * (load > 0 ? sunk : std::min(sunk, table));
  if (lost <= notable_error * (load > 0 ? load : solution.largest_stress)) return {};
  const Fact settlement{"settlement", solution.largest_settlement, Measure::settlement};
  if (coupled) return Note::warning("coupled-without-buoyancy", {settlement});
  if (load <= 0) return Note::warning("ground-without-buoyancy", {settlement});
  return Note::warning(
      "load-without-buoyancy",
      {settlement, {"buoyancy", std::min(lost, load), Measure::stress}, {"load", load, Measure::stress}});
}

void add_site_notes(const Problem& problem, const Solution& solution, Notes& notes) {
  if (problem.varies_in_plan())
    notes.push_back(Note::info(problem.engine == Engine::coupled ? "fill-is-a-load" : "no-lateral-movement"));
  append(notes, plan_notes(problem, solution));
  const Fact thickness{"thickness", surface_layer_depth(problem), Measure::length};
  if (surface_layer_depth(problem) >= least_reported) notes.push_back(Note::info("surface-layer", {thickness}));
  const double effect = solution.failure ? 0 : surface_layer_effect(problem, solution);
  const double share = effect / solution.largest_settlement;
  if (!(share > notable_surface_effect)) return;
  notes.push_back(Note::info("depends-on-surface-layer", {thickness, {"difference", effect, Measure::settlement}}));
  if (share > notable_error) notes.back().severity = Severity::warning;
}

/// After several lifts, a degree against the last of them alone is far from that against them all.
Note last_increment_note(const Problem& problem, const Solution& solution) {
  constexpr double notable_difference = 0.01;
  std::vector<std::size_t> stages;
  std::vector<double> degrees;
  for (const StageResult& stage : solution.stages) {
    const Until& until = problem.stages[stage.end.stage - 1].until;
    if (stage.reason != StageEnd::consolidation || !until.consolidation || stage.end.consolidation.empty()) continue;
    const double overall = stage.end.consolidation.front().by_pressure;
    if (!(overall > *until.consolidation + notable_difference * (1 - *until.consolidation))) continue;
    stages.push_back(stage.end.stage);
    degrees.push_back(overall);
  }
  if (stages.empty()) return {};
  return Note::info("consolidation-of-last-increment", {{"stages", stages}, {"overall", degrees, Measure::fraction}});
}

/// Under a constant cv the pressure has a sharp front where the soil yields, which the settlement hardly feels.
bool is_off_only_at_fronts(const Problem& problem, const Solution& solution) {
  constexpr double harmless_settlement_error = 5e-3;
  return problem.has_constant_cv() && solution.mesh_error > problem.tolerance && solution.mesh_error <= notable_error &&
         solution.settlement_error <= harmless_settlement_error;
}

Note detailed_cause(const Problem& problem, const Solution& solution, const Failure& failure) {
  using Cause = Failure::Cause;
  const Row& end = solution.stages.back().end;
  const std::optional<Lift>& lift = problem.stages[end.stage - 1].lift;
  if (failure.cause == Cause::table_left) {
    const Layer& layer = problem.layers[failure.layer - 1];
    const Range known = known_void_ratios(problem, layer);
    return Note::error(std::isinf(known.high) ? "curve-ends" : "curves-end",
                       {{"of_compression", known.low == layer.compression->traits().void_ratios.low},
                        {"least_void_ratio", known.low},
                        {"greatest_void_ratio", known.high}});
  }
  if (lift && lift->to_level && (failure.cause == Cause::void_ratio_zero || failure.cause == Cause::no_convergence))
    return Note::error("level-not-held",
                       {{"level", lift->height, Measure::length}, {"fill", end.fill, Measure::length}});
  if (failure.cause == Cause::effective_stress_zero && problem.is_site()) return Note::error("ground-lifts");
  if (failure.cause == Cause::effective_stress_zero && hangs_in_ring(problem, solution, end.stage - 1))
    return Note::error("hangs-in-ring");
  return cause_of(failure);
}

Note lost_vertical(const Failure& failure) {
  const bool lifts = failure.cause == Failure::Cause::effective_stress_zero;
  return Note::error("vertical-stopped", {{"x", failure.position->x, Measure::length},
                                          {"y", failure.position->y, Measure::length},
                                          {"stage", failure.stage},
                                          {"time", failure.time, Measure::time}})
      .because(lifts ? Note::error("ground-lifts") : cause_of(failure));
}

}  // namespace

Note cause_of(const Failure& failure) {
  if (failure.cause == Failure::Cause::fill_floats)
    return Note::error("fill-floated",
                       {{"date", failure.time, Measure::date}, {"factor_of_safety", failure.uplift_factor}});
  return Note::error(cause_codes.at(static_cast<std::size_t>(failure.cause)));
}

Note failure_note(const Problem& problem, const Solution& solution) {
  if (!solution.failure) return {};
  if (solution.failure->position) return lost_vertical(*solution.failure);
  const Row& end = solution.stages.back().end;
  const std::size_t layer = problem.is_ground() ? solution.failure->layer : 0;
  return Note::error(layer > 0 ? "stopped-in-layer" : "stopped", {{"stage", end.stage},
                                                                  {"time", end.time, Measure::time},
                                                                  {"stage_time", end.stage_time, Measure::time},
                                                                  {"layer", layer}})
      .because(detailed_cause(problem, solution, *solution.failure));
}

Notes solution_warnings(const Problem& problem, const Solution& solution) {
  Notes notes;
  if (solution.mesh_error > problem.tolerance && !is_off_only_at_fronts(problem, solution)) {
    notes.push_back(Note::warning(
        "above-tolerance",
        {{"error", solution.mesh_error}, {"tolerance", problem.tolerance}, {"cells", solution.size.cells}}));
  }
  if (solution.failure) return notes;
  if (!solution.lost_stations.empty()) {
    notes.push_back(Note::warning("verticals-lost", {{"count", solution.lost_stations.size()}})
                        .because(lost_vertical(solution.lost_stations.front())));
  }
  if (solution.breakdown)
    notes.push_back(Note::warning(breakdown_codes.at(static_cast<std::size_t>(*solution.breakdown))));
  for (const auto warning : {buoyancy_warning, cv_warning, bearing_warning}) {
    if (Note found = warning(problem, solution)) notes.push_back(std::move(found));
  }
  return notes;
}

Notes run_notes(const Problem& problem, const Solution& solution) {
  Notes notes = solution_warnings(problem, solution);
  if (is_off_only_at_fronts(problem, solution)) {
    notes.push_back(Note::info("accuracy-at-front", {{"settlement_error", solution.settlement_error, Measure::fraction},
                                                     {"error", solution.mesh_error, Measure::fraction}}));
  }
  std::vector<std::size_t> instant;
  for (const StageResult& stage : solution.stages) {
    if (stage.end.stage_time == 0 && stage.reason != StageEnd::failure) instant.push_back(stage.end.stage);
  }
  if (!instant.empty()) notes.push_back(Note::warning("stage-took-no-time", {{"stages", instant}}));
  if (problem.is_ground()) add_site_notes(problem, solution, notes);
  for (const auto remark : {last_increment_note, unknown_strength_note}) {
    if (Note found = remark(problem, solution)) notes.push_back(std::move(found));
  }
  if (solution.failure) return notes;

  const Fact end{"end", solution.stages.back().end.time, Measure::time};
  if (solution.history.size() < problem.output_times.size())
    notes.push_back(Note::warning("output-times-not-reached",
                                  {end, {"count", problem.output_times.size() - solution.history.size()}}));
  if (problem.residual_after && !solution.residual_settlement)
    notes.push_back(Note::warning("residual-not-reached", {end}));
  const double creep = unloaded_creep(problem, solution);
  if (const double share = creep / solution.largest_settlement; share > notable_creep) {
    notes.push_back(Note::info("creep-without-load",
                               {{"settlement", creep, Measure::settlement}, {"share", share, Measure::fraction}}));
    if (share > implausible_creep) notes.back().severity = Severity::warning;
  }
  return notes;
}

}  // namespace oedo::studies
