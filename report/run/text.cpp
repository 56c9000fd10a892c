#include <fmt/core.h>

#include <cmath>

#include "models/lists.hpp"
#include "report/calculation/sheet.hpp"
#include "report/run/overlay.hpp"
#include "report/run/plan.hpp"
#include "solver/initial_state.hpp"

namespace oedo {
namespace {

constexpr std::size_t most_printed_stages = 24;

Phrase describe_control(const Stage& stage) {
  if (stage.lift) return (stage.lift->to_level ? "level " : "fill ") + amount(stage.lift->height, unit::m);
  if (stage.deposit) return "deposit " + amount(*stage.deposit, unit::m);
  switch (stage.control) {
    case Control::stress:
      return amount(stage.value, unit::kPa);
    case Control::hold:
      return (stage.vacuum == 0 || !stage.loads.empty()) && stage.changes_site() ? "" : "hold";
    case Control::strain_rate:
      return stage.value == 0 ? "relax" : amount(stage.value, unit::percent_per_hour);
    case Control::stress_rate:
      return amount(stage.value, unit::kPa_per_hour);
    case Control::base_pressure:
      return "base u " + amount(stage.value, unit::kPa);
    case Control::pressure_ratio:
      return "base u " + amount(stage.value, unit::percent);
  }
  return "";
}

Phrase describe_placement(const Problem& problem, const Placement& placement) {
  const Load& load = problem.loads[placement.load];
  if (load.kind == Load::Kind::pit) return say("dig {} to {}", load.name, amount(load.floor, unit::m));
  return say("{} {}", load.name, amount(placement.amount, load.kind == Load::Kind::fill ? unit::m : unit::kPa));
}

TextTable specimen_stage_table(const Run& run) {
  const double height = run.input.problem.height();
  TextTable table{{"Stage", "Loading"}};
  for (const StageResult& stage : run.solution.stages)
    table.push_back({std::to_string(stage.end.stage), describe_loading(run.input, stage.end.stage)});
  const auto each = [&](auto value) { return transformed(run.solution.stages, value); };
  const auto strain_times = [&](double factor) {  // Less than 1e-12 is rounding.
    return each([&](const StageResult& one) { return std::abs(one.end.strain) < 1e-12 ? 0 : factor * one.end.strain; });
  };
  const auto add_fixed = [&](const char* name, const UnitPair& unit, double Row::*value, int decimals) {
    table[0].push_back(with_unit(name, unit));
    for (const StageResult& one : run.solution.stages)
      table[one.end.stage].push_back(fixed(one.end.*value, unit, decimals));
  };
  const std::vector<double> lasted = each([](const StageResult& one) { return one.end.stage_time; });
  const std::vector<double> primary = each([](const StageResult& one) { return one.end_of_primary.value_or(NAN); });
  add_column(table, "Lasted", unit::of_times(lasted), lasted);
  add_column(table, "Stress", unit::kPa, each([](const StageResult& one) { return one.end.total_stress; }));
  add_column(table, "Settlement", unit::of_settlement(height), strain_times(height));
  add_column(table, "Strain", unit::percent, strain_times(1));
  add_fixed("Void ratio", unit::none, &Row::void_ratio, 3);
  add_fixed("Base u", unit::kPa, &Row::base_excess_pressure, 2);
  add_column(table, "End of primary", unit::of_times(primary), primary);
  return table;
}

}  // namespace

Phrase describe_loading(const Case& input, std::size_t stage) {
  const Stage& loading = input.problem.stages[stage - 1];
  Phrases parts{describe_control(loading)};
  if (loading.excavation) parts.insert(parts.begin(), "dig to " + amount(*loading.excavation, unit::m));
  for (const Placement& placement : loading.loads) parts.push_back(describe_placement(input.problem, placement));
  if (loading.vacuum > 0) parts.back() += say(" + {} vacuum", amount(loading.vacuum, unit::kPa));
  if (loading.water_table) parts.push_back("water table " + amount(*loading.water_table, unit::m));
  for (const auto& [layer, rise] : loading.heads)
    parts.push_back(say("{} {}{}", input.problem.layers[layer].name, rise < 0 ? "" : "+", amount(rise, unit::m)));
  std::erase(parts, Phrase());
  return join(parts, ", ") +
         (loading.ramp > 0 ? " over " + (input.is_ground ? format_field_time : format_time)(loading.ramp) : "");
}

std::string_view name_of(StageEnd reason) {
  constexpr std::array<std::string_view, 5> names{"duration", "stress", "strain", "consolidation", "failure"};
  return names.at(static_cast<std::size_t>(reason));
}

TextTable stage_table(const Run& run) {
  TextTable table = run.input.problem.is_site() ? site_stage_table(run) : specimen_stage_table(run);
  if (run.solution.initial.consolidation.empty()) return table;
  append(table[0], {"U by pressure (%)", "U by settlement (%)"});
  for (const StageResult& stage : run.solution.stages) {
    const Degrees& whole = stage.end.consolidation.front();
    append(table[stage.end.stage],
           {fixed(whole.by_pressure, unit::percent, 1), fixed(whole.by_settlement, unit::percent, 1)});
  }
  return table;
}

std::vector<LayerState> layer_states(const Problem& problem) {
  const InitialState initial(problem);
  std::vector<LayerState> states;
  for (const Layer& layer : problem.layers) {
    using enum permeability::Direction;
    const InitialPoint start = initial.middle(states.size());
    states.push_back({initial.top(states.size()) + layer.thickness / 2, start.stress - start.stress_supplement,
                      layer.compression->traits().logarithmic ? start.preconsolidation : NAN,
                      layer.has_void_ratio() ? start.void_ratio : NAN,
                      initial_permeability(problem, layer, vertical, start),
                      initial_permeability(problem, layer, horizontal, start)});
  }
  return states;
}

std::string describe_solve(const Run& run) {
  const Solution& solution = run.solution;
  return fmt::format(
      "{} steps on {} {}{}, solve time {}. Estimated mesh error {} (tolerance {}); water-balance error {}.",
      solution.effort.steps, solution.size.cells,
      run.input.problem.engine == Engine::column ? "cells" : "finite elements",
      solution.survey.verticals > 0 ? fmt::format(", and {} further verticals", solution.survey.verticals) : "",
      solution.effort.seconds < 1 ? format_number(1000 * solution.effort.seconds, 2) + " ms"
                                  : format_number(solution.effort.seconds, 2) + " s",
      format_number(solution.mesh_error, 2), format_number(run.input.problem.tolerance),
      format_number(solution.water_balance_error, 2));
}

void tell_run(const Run& run, const std::string& folder, report::Screen& screen) {
  for (const Phrase& warning : word(run.notes, Severity::warning)) screen.warning(warning);
  screen.line(run.input.title);
  if (run.input.is_ground) {
    for (const Phrase& answer : site_answers(run)) screen.line(answer);
    for (const Phrase& sentence : report::overlay_sentences(run)) screen.line(sentence);
  }
  TextTable table = stage_table(run);
  if (table.size() > most_printed_stages + 1) {
    table.erase(table.begin() + most_printed_stages / 2, table.end() - most_printed_stages / 2);
    table.insert(table.begin() + most_printed_stages / 2, {"..."});
  }
  screen.table(table, 2);
  if (const std::vector<double>& layers = run.solution.stages.back().end.layers; !layers.empty()) {
    TextTable shares{{"Layer", "Name", with_unit("Settlement", unit::m_of_settlement)}};
    for (std::size_t i = 0; i < std::min(layers.size(), most_printed_stages); ++i)
      shares.push_back(
          {std::to_string(i + 1), run.input.problem.layers[i].name, fixed(layers[i], unit::m_of_settlement, 3)});
    screen.table(shares, 2);
  }
  if (TextTable points = report::point_table(run); points.size() > 1) {
    points.resize(std::min(points.size(), 1 + most_printed_stages));
    screen.table(points, 1);
  }
  if (run.sheet && !run.solution.failure) screen.line(report::hand_answer(run));
  if (run.sheet && !run.sheet->account.empty()) {
    for (const report::SheetSection& section : report::sheet_results(run))
      screen.table(section.tables.front().text(), 1);
  }
  for (const Phrase& note : word(run.notes, Severity::note)) screen.line(note);
  screen.line(describe_solve(run));
  screen.files_in(folder, run.solution.failure ? "Incomplete results" : "Results");
  if (run.solution.failure) screen.error(word(run.failure) + " The history so far is kept, marked incomplete.");
}

}  // namespace oedo
