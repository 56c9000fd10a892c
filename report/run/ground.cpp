#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "report/columns.hpp"
#include "report/run/run.hpp"
#include "solver/site_results.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// Buoyancy is worth a warning from this share of the load, and the skin from this share of the settlement.
constexpr double notable_buoyancy = 0.05;
constexpr double notable_sinking = 1e-3;  // [m]
constexpr double notable_skin = 0.02;

std::string in_metres(double length) {
  return report::metres(length) + " m";
}

std::string sinking_warning(const Problem& problem, const Solution& solution) {
  if ((problem.fill && problem.engine != Engine::coupled) || solution.largest_settlement < notable_sinking) return "";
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
  if (lost <= notable_buoyancy * (load > 0 ? load : solution.largest_stress)) return "";
  if (problem.engine == Engine::coupled) {
    return fmt::format(
        "The ground sinks {}, but on the coupled engine what passes below the water table keeps its full weight, so "
        "this settlement is too great. The column engine allows for that, with a [fill].",
        in_metres(solution.largest_settlement));
  }
  if (load <= 0) {
    return fmt::format(
        "The ground sinks {}, but soil that passes below the water table keeps its full weight, so this settlement is "
        "too great. Add submerging = true to [ground].",
        in_metres(solution.largest_settlement));
  }
  return fmt::format(
      "The ground sinks {}, but a stress keeps its full weight. If the load is fill, what passes below the water table "
      "would be buoyant, which takes off about {} kPa of the {} kPa, so this settlement is too great. Add a [fill], "
      "and "
      "give "
      "each stage a fill in place of its stress{}.",
      in_metres(solution.largest_settlement), format_number(std::min(lost, load), 2), format_number(load, 3),
      problem.engine == Engine::column ? "" : ", on the column engine");
}

}  // namespace

std::string format_field_time(double seconds) {
  return seconds >= 2 * year ? format_number(seconds / year) + " yr" : format_number(seconds / day) + " d";
}

std::vector<std::string> ground_warnings(const Problem& problem, const Solution& solution, double skin_effect) {
  std::vector<std::string> warnings;
  if (std::string sinking = sinking_warning(problem, solution); !sinking.empty())
    warnings.push_back(std::move(sinking));
  if (skin_effect > notable_skin * solution.largest_settlement) {
    warnings.push_back(
        fmt::format("The result hangs on the top {}, which bears so little that its law would squeeze out all its "
                    "voids: with twice "
                    "the stress in that skin, the settlement differs by up to {}. Real ground has a crust. Give the "
                    "top layer a POP, "
                    "or a model with a stress_offset.",
                    format_length(skin_depth(problem)), in_metres(skin_effect)));
  }
  return warnings;
}

std::vector<std::string> site_answers(const Run& run) {
  const Problem& problem = run.input.problem;
  const Solution& solution = run.solution;
  const Row& end = solution.stages.back().end;
  if (solution.failure) return {};
  const bool finite = problem.has_finite_fill();
  std::vector<std::string> answers{fmt::format("The ground settles {} in {}{}.", in_metres(end.settlement),
                                               format_field_time(end.time),
                                               finite ? ", under the middle of the fill" : "")};
  if (finite && problem.engine == Engine::coupled) {
    answers.push_back(
        fmt::format("The soil has by then moved up to {} sideways.", in_metres(std::abs(end.lateral_movement))));
    for (const StageResult& stage : solution.stages) {
      if (!stage.immediate_settlement) continue;
      answers.push_back(fmt::format("Stage {} has an immediate settlement of {}, taken as elastic and undrained.",
                                    stage.end.stage, in_metres(*stage.immediate_settlement)));
    }
  }
  if (solution.residual_settlement) {
    answers.push_back(fmt::format("The residual settlement, after {}, is {}.",
                                  format_field_time(*problem.residual_after),
                                  in_metres(*solution.residual_settlement)));
  }
  if (const Residual greatest = greatest_residual(problem, solution); greatest.offset > 0) {
    answers.push_back(fmt::format("Off the middle it is greater, and reaches {} at {} m.",
                                  in_metres(greatest.settlement), format_number(greatest.offset)));
  }
  if (fill_needed(solution) > 0) {
    const double crest = end.fill - end.settlement;
    const double needed = fill_needed(solution);
    answers.push_back(fmt::format(
        "It takes {} of fill{}. The crest ends {} {} the first ground surface{}.", in_metres(needed),
        needed > end.fill + 5e-4 ? ", of which " + in_metres(end.fill) + " stays" : "", in_metres(std::abs(crest)),
        crest < 0 ? "below" : "above",
        finite ? ", and " + format_number(2 * problem.fill->footprint.half_width_at(end.fill), 3) + " m wide" : ""));
  }
  if (problem.grows() && (problem.layers.size() == 1 || !end.layers.empty())) {
    answers.push_back(fmt::format("Of {} laid, the deposit stands {} thick.", in_metres(end.deposit),
                                  in_metres(end.deposit - (end.layers.empty() ? end.settlement : end.layers.front()))));
  }
  if (const TroughSlope steepest = steepest_slope(problem, end); steepest.slope > 1e-7) {
    answers.push_back(fmt::format("The trough is steepest from {} m to {} m off the middle, at 1 in {}.",
                                  format_number(steepest.from), format_number(steepest.to),
                                  format_number(1 / steepest.slope, 3)));
  }
  return answers;
}

std::vector<std::string> site_assumptions(const Run& run) {
  const Problem& problem = run.input.problem;
  std::vector<std::string> assumptions;
  if (problem.has_finite_fill() && problem.engine == Engine::coupled) {
    assumptions.emplace_back(
        "The fill is a load with no stiffness, and gets no lighter as it sinks. Stability is not checked.");
  } else if (problem.has_finite_fill()) {
    assumptions.emplace_back(
        "Lateral movement is left out, and so is the settlement that it brings at once. Stability is not checked.");
  }
  if (const double skin = skin_depth(problem); skin >= 1e-3) {
    assumptions.push_back(
        fmt::format("The top {} m bears almost nothing, and is taken to compress as the soil just below it does.",
                    format_number(skin, 2)));
  }
  return assumptions;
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
  if (problem.fill) summary["fill_needed_m"] = fill_needed(solution);
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    Json& layer = summary["layers"][i];
    if (!problem.layers[i].name.empty()) layer["name"] = problem.layers[i].name;
    if (!end.layers.empty()) layer["settlement_m"] = end.layers[i];
  }
  for (std::size_t i = 0; i < problem.offsets.size(); ++i) {
    summary["offsets"].push_back({{"offset_m", problem.offsets[i]}, {"settlement_m", end.verticals[i]}});
    if (solution.residual_settlement) summary["offsets"][i]["residual_settlement_m"] = solution.residual_verticals[i];
  }
  if (!solution.residual_verticals.empty())
    summary["greatest_residual_settlement_m"] = greatest_residual(problem, solution).settlement;
  if (!problem.offsets.empty()) summary["steepest_slope"] = steepest_slope(problem, end).slope;
  if (const double skin = skin_depth(problem); skin > 0) summary["skin_m"] = skin;
  if (const std::vector<std::string> assumptions = site_assumptions(run); !assumptions.empty())
    summary["assumptions"] = assumptions;
}

TextTable site_stage_table(const Run& run) {
  const Problem& problem = run.input.problem;
  std::vector<double> ends;
  ends.reserve(run.solution.stages.size());
  for (const StageResult& stage : run.solution.stages) ends.push_back(stage.end.time);
  const DisplayUnit unit = report::common_time_unit(ends, true);
  TextTable table{{"Stage", "Loading", with_unit("Ended", unit), "Fill (m)", "Load (kPa)", "Settlement (m)",
                   "Mean u (kPa)", with_unit("End of primary", unit)}};
  for (const StageResult& stage : run.solution.stages) {
    const Row& end = stage.end;
    table.push_back({std::to_string(end.stage), describe_site_loading(problem, problem.stages[end.stage - 1]),
                     format_number(end.time / unit.size), report::fixed(end.fill, 2),
                     report::fixed(end.total_stress, 1), report::metres(end.settlement),
                     report::fixed(end.mean_excess_pressure, 1),
                     number_or_dash(stage.end_of_primary.value_or(NAN) / unit.size)});
  }
  for (std::size_t row = 0; !problem.fill && row < table.size(); ++row) table[row].erase(table[row].begin() + 3);
  return table;
}

std::string describe_site_loading(const Problem& problem, const Stage& stage) {
  Stage at_once = stage;
  at_once.ramp = 0;
  std::string text = describe_loading(at_once);
  if (stage.water_table) text += ", water table " + format_number(*stage.water_table) + " m";
  for (const auto& [layer, rise] : stage.heads) text += fmt::format(", {} {:+.4g} m", problem.layers[layer].name, rise);
  if (text.starts_with("hold, ")) text.erase(0, 6);
  return stage.ramp > 0 ? text + " over " + format_field_time(stage.ramp) : text;
}

}  // namespace oedo
