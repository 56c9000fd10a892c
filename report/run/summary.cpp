#include <nlohmann/json.hpp>

#include "formats/results/columns.hpp"
#include "models/lists.hpp"
#include "report/calculation/sheet.hpp"
#include "report/creep.hpp"
#include "report/run/overlay.hpp"
#include "report/run/run.hpp"
#include "solver/column/primary_time.hpp"
#include "solver/hypothesis.hpp"

namespace oedo {
namespace {

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

Json stage_entries(const Run& run) {
  const std::vector<Row> ends = transformed(run.solution.stages, &StageResult::end);
  const std::vector<Column> columns = history_columns(run.input, ends);
  Json entries = Json::array();
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const StageResult& stage = run.solution.stages[i];
    Json entry;
    for (const Column& column : columns) entry[column.name] = column.values[i];
    entry["stage"] = stage.end.stage;
    if (!run.input.problem.has_void_ratio()) entry["void_ratio_reason"] = "a soil has no void ratio";
    entry["ended_on"] = name_of(stage.reason);
    entry["end_of_primary_s"] = or_null(stage.end_of_primary);
    if (!stage.end_of_primary) {
      entry["end_of_primary_reason"] = run.input.problem.stages[i].is_load_step()
                                           ? "no increment of load had consolidated to 99 % by the end of the stage"
                                           : "the stage is not a load step";
    }
    if (stage.immediate_settlement) entry["immediate_settlement_m"] = *stage.immediate_settlement;
    entries.push_back(std::move(entry));
  }
  return entries;
}

void add_creep_summary(const Run& run, Json& summary) {
  const Problem& problem = run.input.problem;
  summary.update(creep_summary(problem));
  if (!uses_hypothesis(problem, Hypothesis::a)) return;
  const std::vector<double> times = column::mean_primary_times(
      problem, run.solution.stages.back().end.effective_stress - run.solution.initial.effective_stress);
  for (Json& entry : summary["creep"]) {
    const std::size_t layer = entry["layer"].get<std::size_t>() - 1;
    if (problem.layers[layer].creep->hypothesis == Hypothesis::a) entry["primary_time_s"] = times[layer];
  }
}

}  // namespace

Json run_summary(const Run& run) {
  const Solution& solution = run.solution;
  Json summary = summary_head("run");
  summary.update(Json{{"title", run.input.title},
                      {"status", solution.failure ? "incomplete" : "complete"},
                      {"failure", nullptr},
                      {"settlement_m", solution.stages.back().end.settlement},
                      {"stages", stage_entries(run)},
                      {"probes", Json::array()},
                      {"solver",
                       {{"engine", name_of(run.input.problem.engine)},
                        {"tolerance", run.input.problem.tolerance},
                        {"mesh_error", solution.mesh_error},
                        {"settlement_error", solution.settlement_error},
                        {"water_balance_error", solution.water_balance_error},
                        {"cells", solution.size.cells},
                        {"unknowns", solution.size.unknowns},
                        {"passes", solution.effort.passes},
                        {"steps", solution.effort.steps},
                        {"rejected_steps", solution.effort.rejected_steps},
                        {"iterations", solution.effort.iterations},
                        {"solve_time_s", solution.effort.seconds}}}});
  summary["specimen"] = specimen_entry(run.input);
  for (const LayerState& layer : layer_states(run.input.problem)) {
    summary["layers"].push_back({{"middle_depth_m", layer.depth},
                                 {"effective_stress_kPa", layer.stress},
                                 {"preconsolidation_kPa", layer.preconsolidation},
                                 {"void_ratio", layer.void_ratio},
                                 {"kv_m_per_s", layer.kv},
                                 {"kh_m_per_s", layer.kh}});
  }
  for (const Probe& probe : run.input.problem.probes) {
    summary["probes"].push_back({{"depth_m", probe.depth}, {"radius_m", or_null(probe.radius)}});
  }
  if (run.input.is_ground || run.input.problem.residual_after) add_site_summary(run, summary);
  report::add_soil_summary(run, summary);
  if (run.sheet) summary["hand"] = report::hand_summary(run);
  add_creep_summary(run, summary);
  report::add_overlay_summary(run, summary);
  if (solution.failure) {
    summary["failure"] = {{"stage", solution.failure->stage},
                          {"time_s", solution.failure->time},
                          {"layer", solution.failure->layer > 0 ? Json(solution.failure->layer) : Json()},
                          {"code", run.failure.causes.front().code},
                          {"message", word(run.failure).text}};
  }
  Notes notes = run.notes;
  if (run.failure) notes.push_back(run.failure);
  add_notes(notes, summary);
  return summary;
}

}  // namespace oedo
