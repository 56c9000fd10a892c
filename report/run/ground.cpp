#include <cmath>
#include <nlohmann/json.hpp>

#include "models/lists.hpp"
#include "report/run/plan.hpp"
#include "solver/loading/loading.hpp"
#include "solver/site_results.hpp"

namespace oedo {

std::string format_field_time(double seconds) {
  return seconds >= 2 * year ? format_number(seconds / year) + " yr" : format_number(seconds / day) + " d";
}

Phrases site_answers(const Run& run) {
  const Problem& problem = run.input.problem;
  const Solution& solution = run.solution;
  const Row& end = solution.stages.back().end;
  if (solution.failure) return {};
  const auto thickness = [](double metres) { return say("{} {}", fixed(metres, unit::m, 3), unit::m.name()); };
  const bool finite = problem.has_finite_fill();
  const double floor = final_floor(problem);
  const bool heaves = problem.is_dug() && end.settlement < 0;
  const Phrase place = report::is_plan_site(problem) ? ", at " + report::place_text(problem.position)
                                                     : Phrase(finite ? ", under the middle of the fill" : "");
  Phrases answers{say("The {} {} {} over {}{}.", floor > 0 ? "floor of the excavation" : "ground",
                      heaves ? "heaves" : "settles", site_settlement_text(heaves ? -end.settlement : end.settlement),
                      format_field_time(end.time), place)};
  if (finite && problem.engine == Engine::coupled) {
    answers.push_back(
        say("The soil has by then moved up to {} sideways.", site_settlement_text(std::abs(end.lateral_movement))));
    for (const StageResult& stage : solution.stages) {
      if (!stage.immediate_settlement) continue;
      answers.push_back(say("Stage {} has an immediate settlement of {}, taken as elastic and undrained.",
                            stage.end.stage, site_settlement_text(*stage.immediate_settlement)));
    }
  }
  if (solution.residual_settlement) {
    answers.push_back(say("The residual settlement, after {}, is {}.", format_field_time(*problem.residual_after),
                          site_settlement_text(*solution.residual_settlement)));
  }
  append(answers, report::plan_answers(run));
  if (fill_needed(solution) > 0) {
    const double crest = end.fill - end.settlement - floor;
    const double needed = fill_needed(solution);
    answers.push_back(say(
        "It takes {} of fill{}. The crest ends {} {} the original ground surface{}.", thickness(needed),
        needed > end.fill + 5e-4 ? ", of which " + thickness(end.fill) + " stays" : "", thickness(std::abs(crest)),
        crest < 0 ? "below" : "above",
        finite ? ", and " + amount(2 * problem.fill->footprint.half_width_at(end.fill), unit::m, 3) + " wide" : ""));
  }
  if (problem.grows() && (problem.layers.size() == 1 || !end.layers.empty())) {
    answers.push_back(say("Of {} laid, the deposit stands {} thick.", thickness(end.deposit),
                          thickness(end.deposit - (end.layers.empty() ? end.settlement : end.layers.front()))));
  }
  return answers;
}

void add_site_summary(const Run& run, Json& summary) {
  const Problem& problem = run.input.problem;
  const Solution& solution = run.solution;
  const Row& end = solution.stages.back().end;
  if (problem.residual_after) {
    summary["residual_settlement_m"] = solution.residual_settlement.value_or(NAN);
    if (!solution.residual_settlement)
      summary["residual_settlement_reason"] = "the run stopped, or ended before that date";
  }
  if (!end.consolidation.empty()) summary["final_settlement_m"] = solution.final_settlement;
  if (problem.fill) summary["fill_needed_m"] = fill_needed(solution);
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    Json& layer = summary["layers"][i];
    if (!problem.layers[i].name.empty()) layer["name"] = problem.layers[i].name;
    if (!end.layers.empty()) layer["settlement_m"] = end.layers[i];
  }
  report::add_plan_summary(run, summary);
  if (const double depth = surface_layer_depth(problem); depth > 0) summary["skin_m"] = depth;
}

TextTable site_stage_table(const Run& run) {
  const Problem& problem = run.input.problem;
  const auto ends = transformed(run.solution.stages, [](const StageResult& stage) { return stage.end.time; });
  const DisplayUnit time = unit::of_times(ends, true);
  TextTable table{{"Stage", "Loading", with_unit("Ended", time), with_unit("Fill", unit::m),
                   with_unit("Load", unit::kPa), with_unit("Settlement", unit::m_of_settlement),
                   with_unit("Mean u", unit::kPa), with_unit("End of primary", time)}};
  for (const StageResult& stage : run.solution.stages) {
    const Row& end = stage.end;
    table.push_back({std::to_string(end.stage), describe_loading(run.input, end.stage),
                     format_number(end.time / time.size), fixed(end.fill, unit::m, 2),
                     fixed(end.total_stress, unit::kPa, 1), fixed(end.settlement, unit::m_of_settlement, 3),
                     fixed(end.mean_excess_pressure, unit::kPa, 1),
                     number_or_dash(stage.end_of_primary.value_or(NAN) / time.size)});
  }
  for (std::size_t row = 0; !problem.fill && row < table.size(); ++row) table[row].erase(table[row].begin() + 3);
  return table;
}

}  // namespace oedo
