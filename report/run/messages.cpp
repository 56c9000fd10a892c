#include <fmt/core.h>

#include <cmath>

#include "report/columns.hpp"
#include "report/creep.hpp"
#include "report/run/overlay.hpp"
#include "report/run/run.hpp"
#include "solver/faces.hpp"
#include "solver/limits.hpp"
#include "solver/side_trials.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// Creep under no load is worth a warning from this share of the settlement.
constexpr double notable_creep = 0.1;
constexpr std::size_t most_printed_stages = 24;

std::string_view explain(Breakdown breakdown) {
  switch (breakdown) {
    case Breakdown::no_voids:
      return "Where it drains, the soil's law leaves it no voids under the greatest load, so these results cannot be "
             "trusted. Check its compressibility, or end the loading sooner.";
    case Breakdown::lifts_at_top:
      return "The pore pressure at the sealed top passes the total stress, so the soil would lift there. If creep "
             "drives the water to it, check the OCR.";
    case Breakdown::hangs_in_ring:
      return "A sudden unloading leaves less load than the wall's friction holds, so for an instant the specimen would "
             "hang in the ring and part from its base. Give that stage a ramp.";
  }
  return "";
}

}  // namespace

std::vector<std::string> solution_warnings(const Problem& problem, const Solution& solution, double unloaded_creep) {
  std::vector<std::string> warnings;
  if (solution.mesh_error > problem.tolerance && solution.failure) {
    warnings.push_back(fmt::format("The history up to the stop is rough: its estimated error is {}.",
                                   format_number(solution.mesh_error, 2)));
  } else if (solution.mesh_error > problem.tolerance) {
    warnings.push_back(fmt::format("The estimated error is {}, above the tolerance of {}, even with {} cells.",
                                   format_number(solution.mesh_error, 2), format_number(problem.tolerance),
                                   solution.size.cells));
  }
  for (const StageResult& stage : solution.stages) {
    if (stage.end.stage_time == 0 && stage.reason != StageEnd::failure) {
      warnings.push_back(fmt::format("Stage {} took no time: its end condition was met as it began.", stage.end.stage));
    }
  }
  if (solution.failure) return warnings;

  if (const auto breakdown = breakdown_at_face(problem, solution)) warnings.emplace_back(explain(*breakdown));
  if (solution.history.size() < problem.output_times.size()) {
    warnings.push_back(fmt::format("The run ended at {}, so the last {} of the output times have no row.",
                                   format_time(solution.stages.back().end.time),
                                   problem.output_times.size() - solution.history.size()));
  }
  if (problem.residual_after && !solution.residual_settlement)
    warnings.emplace_back("The run ended before output.residual_after, so there is no residual settlement.");
  if (unloaded_creep > notable_creep * solution.largest_settlement) {
    warnings.push_back(fmt::format(
        "With no load added, this soil would creep {} in the same time, {:.0f} % of the largest settlement. If "
        "the real soil creeps less, raise its OCR: natural clay that has aged has a higher one.",
        format_length(unloaded_creep), 100 * unloaded_creep / solution.largest_settlement));
  }
  return warnings;
}

std::string_view describe(Failure::Cause cause) {
  switch (cause) {
    case Failure::Cause::void_ratio_zero:
      return "the void ratio reached zero, or the height did. The soil's law cannot give this much compression: check "
             "its compressibility, or end the loading sooner";
    case Failure::Cause::effective_stress_zero:
      return "the effective stress reached zero, so the soil would lift or part. Unload less or more slowly; or, if "
             "creep drives water against a sealed face, check the OCR";
    case Failure::Cause::table_left:
      return "the soil left the range of its curves. Extend them, also for what creep adds, or end the loading sooner";
    case Failure::Cause::stress_unbounded:
      return "the stress ran away, because the soil at the drain became too tight to pass the water. Load more slowly, "
             "or check how fast the permeability falls";
    case Failure::Cause::near_failure:
      return "much of the soil under the load is shearing at its critical state, so the ground is near failure. This "
             "is "
             "not a stability program, and it gives no factor of safety. Load less or more slowly, and check the "
             "stability by other means";
    case Failure::Cause::no_convergence:
      return "the solver did not converge. Check the soil's values, or load more gently";
    case Failure::Cause::interrupted:
      return "the run was interrupted";
    case Failure::Cause::interrupted_refinement:
      return "the run was interrupted while it was being repeated more finely, so this is its earlier, coarser pass";
    case Failure::Cause::end_never_met:
      return "its end condition was never met";
  }
  return "";
}

std::string describe_unmet_end(const Run& run) {
  const Row& end = run.solution.stages.back().end;
  return fmt::format(
      "{} can never be met: after {}, stage {} is at {} kPa and a strain of {} %. Change it, or give the stage a "
      "duration.",
      run.input.end_conditions[end.stage - 1], format_time(end.stage_time), end.stage, format_number(end.total_stress),
      format_number(100 * end.strain));
}

std::string describe_failure(const Problem& problem, const Solution& solution) {
  const std::optional<Failure>& failure = solution.failure;
  if (!failure) return "";
  const Row& end = solution.stages.back().end;
  std::string detail;
  if (failure->cause == Failure::Cause::table_left) {
    const Layer& layer = problem.layers[failure->layer - 1];
    const Range known = known_void_ratios(problem, layer);
    detail = fmt::format(
        " The {} curve ends at a void ratio of about {:.2f}{}.",
        known.low == layer.compression->traits().void_ratios.low ? "compression" : "permeability", known.low,
        std::isinf(known.high) ? "" : fmt::format(", and the permeability curve starts at {:.2f}", known.high));
  }
  const Stage& stage = problem.stages[end.stage - 1];
  const bool gave_way =
      failure->cause == Failure::Cause::void_ratio_zero || failure->cause == Failure::Cause::no_convergence;
  if (gave_way && stage.lift && stage.lift->to_level) {
    detail = fmt::format(
        " Topping up cannot hold a level of {} m: with {} m of fill the ground was still sinking. Lower the "
        "level, or use a lighter fill.",
        format_number(stage.lift->height), format_number(end.fill, 3));
  }
  if (failure->cause == Failure::Cause::effective_stress_zero && hangs_in_ring(problem, solution))
    detail = fmt::format(" {}", explain(Breakdown::hangs_in_ring));
  if (failure->cause == Failure::Cause::effective_stress_zero && problem.is_site()) {
    detail =
        " On a site, water in a drained layer can lift the ground above it: lower its head, or leave more fill on. So "
        "can "
        "fill that floats, and water that is trapped under a tight layer or a sealed top.";
  }
  return fmt::format("Stopped in stage {} at t = {} s ({} into the stage): {}{}.{}", end.stage,
                     format_number(end.time, 6), (problem.is_site() ? format_field_time : format_time)(end.stage_time),
                     problem.layers.front().weight.kind != Weight::Kind::none && failure->layer > 0
                         ? fmt::format("in layer.{} ", failure->layer)
                         : "",
                     describe(failure->cause), detail);
}

std::string describe_loading(const Stage& stage) {
  const std::string step = (stage.vacuum > 0 ? " + " + format_number(stage.vacuum) + " kPa vacuum" : "") +
                           (stage.ramp > 0 ? " over " + format_time(stage.ramp) : "");
  if (stage.lift) return (stage.lift->to_level ? "level " : "fill ") + format_number(stage.lift->height) + " m" + step;
  if (stage.deposit) return "deposit " + format_number(*stage.deposit) + " m" + step;
  switch (stage.control) {
    case Control::stress:
      return format_number(stage.value) + " kPa" + step;
    case Control::hold:
      return "hold" + step;
    case Control::strain_rate:
      return stage.value == 0 ? "relax" : format_number(100 * hour * stage.value) + " %/h";
    case Control::stress_rate:
      return format_number(hour * stage.value) + " kPa/h";
    case Control::base_pressure:
      return "base u " + format_number(stage.value) + " kPa";
    case Control::pressure_ratio:
      return "base u " + format_number(100 * stage.value) + " %";
  }
  return "";
}

std::string_view name_of(StageEnd reason) {
  constexpr std::array<std::string_view, 5> names{"duration", "stress", "strain", "consolidation", "failure"};
  return names.at(static_cast<std::size_t>(reason));
}

TextTable stage_table(const Run& run) {
  if (run.input.problem.is_site()) return site_stage_table(run);
  const double height = run.input.problem.height();
  TextTable table{{"Stage", "Loading"}};
  for (const StageResult& stage : run.solution.stages)
    table.push_back({std::to_string(stage.end.stage), describe_loading(run.input.problem.stages[stage.end.stage - 1])});
  const auto each = [&](auto value) {
    std::vector<double> values(run.solution.stages.size());
    std::transform(run.solution.stages.begin(), run.solution.stages.end(), values.begin(), value);
    return values;
  };
  const auto strain_times = [&](double factor) {  // Less than 1e-12 is rounding.
    return each([&](const StageResult& one) { return std::abs(one.end.strain) < 1e-12 ? 0 : factor * one.end.strain; });
  };
  const auto add_fixed = [&](const char* header, double Row::*value, int decimals) {
    table[0].emplace_back(header);
    for (const StageResult& one : run.solution.stages)
      table[one.end.stage].push_back(report::fixed(one.end.*value, decimals));
  };
  const std::vector<double> lasted = each([](const StageResult& one) { return one.end.stage_time; });
  const std::vector<double> primary = each([](const StageResult& one) { return one.end_of_primary.value_or(NAN); });
  report::add_column(table, "Lasted", report::common_time_unit(lasted), lasted);
  report::add_column(table, "Stress (kPa)", each([](const StageResult& one) { return one.end.total_stress; }));
  report::add_column(table, "Settlement", length_unit(height), strain_times(height));
  report::add_column(table, "Strain (%)", strain_times(100));
  add_fixed("Void ratio", &Row::void_ratio, 3);
  add_fixed("Base u (kPa)", &Row::base_excess_pressure, 2);
  report::add_column(table, "End of primary", report::common_time_unit(primary), primary);
  return table;
}

std::vector<LayerState> layer_states(const Problem& problem) {
  const InitialState initial(problem);
  std::vector<LayerState> states;
  for (const Layer& layer : problem.layers) {
    const double depth = initial.top(states.size()) + layer.thickness / 2;
    const auto [stress, e, preconsolidation, offset, pressure, lent] = initial.at(states.size(), depth);
    states.push_back({depth, stress - lent, layer.compression->traits().logarithmic ? preconsolidation : NAN,
                      layer.has_void_ratio() ? e : NAN, layer.vertical_permeability->respond(e, e).permeability,
                      layer.horizontal_permeability->respond(e, e).permeability});
  }
  return states;
}

std::string describe_solve(const Run& run) {
  const Solution& solution = run.solution;
  return fmt::format(
      "{} steps on {} {}, solve time {}. Estimated mesh error {} (tolerance {}); water-balance error {}.",
      solution.effort.steps, solution.size.cells,
      run.input.problem.engine == Engine::column ? "cells" : "finite elements",
      solution.effort.seconds < 1 ? format_number(1000 * solution.effort.seconds, 2) + " ms"
                                  : format_number(solution.effort.seconds, 2) + " s",
      format_number(solution.mesh_error, 2), format_number(run.input.problem.tolerance),
      format_number(solution.water_balance_error, 2));
}

void tell_run(const Run& run, const std::string& folder, report::Screen& screen) {
  for (const std::string& warning : run.warnings) screen.warning(warning);
  screen.line(run.input.title);
  if (run.input.is_ground) {
    for (const std::string& answer : site_answers(run)) screen.line(answer);
    for (const std::string& sentence : report::overlay_sentences(run)) screen.line(sentence);
  }
  TextTable table = stage_table(run);
  if (table.size() > most_printed_stages + 1) {
    table.erase(table.begin() + most_printed_stages / 2, table.end() - most_printed_stages / 2);
    table.insert(table.begin() + most_printed_stages / 2, {"..."});
  }
  screen.table(table, 2);
  if (const std::vector<double>& layers = run.solution.stages.back().end.layers; !layers.empty()) {
    TextTable shares{{"Layer", "Name", "Settlement (m)"}};
    for (std::size_t i = 0; i < std::min(layers.size(), most_printed_stages); ++i)
      shares.push_back({std::to_string(i + 1), run.input.problem.layers[i].name, report::metres(layers[i])});
    screen.table(shares, 2);
  }
  for (const std::string& assumption : site_assumptions(run)) screen.line(assumption);
  for (const std::string& remark : creep_remarks(run.input.problem)) screen.line(remark);
  screen.line(describe_solve(run));
  screen.files_in(folder, run.solution.failure ? "Incomplete results" : "Results");
  if (run.solution.failure) screen.error(run.failure + " The history so far is kept, marked incomplete.");
}

}  // namespace oedo
