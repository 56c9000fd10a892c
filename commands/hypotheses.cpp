#include "commands/hypotheses.hpp"

#include <fmt/format.h>

#include "report/studies/studies.hpp"
#include "text/format.hpp"

namespace oedo::commands {
namespace {

constexpr Option heights_option{
    "heights", "LENGTHS", "separated by commas (default: a specimen's own, 200 mm, 2 m and 10 m; a ground's own)"};
constexpr Option dates_option{
    "at", "TIMES",
    "dates of the settlement forecasts (default for a ground: its output times, or 1, 10, 30 and 100 yr)"};

constexpr Option own_until_option{
    "own-until", "", "let each hypothesis meet an `until` at its own date (default: A is loaded at B's dates)"};

constexpr Option one_step_option{"one-step", "",
                                 "in place of the case's stages, one load step to the greatest stress that they name"};

/// Throws studies::Unsuitable.
void load_in_one_step(Case& input) {
  double greatest = 0;
  for (const Stage& stage : input.problem.stages) {
    if (stage.changes_site() || stage.vacuum != 0)
      throw studies::Unsuitable(
          "⟦--one-step⟧ cannot stand for fill, a deposit, a vacuum or a change of water. Leave it out.");
    greatest = std::max({greatest, stage.control == Control::stress ? stage.value : 0, stage.until.stress.value_or(0)});
  }
  // The stages of a fitted CRS test name only rates.
  if (greatest == 0) greatest = round_to_digits(solve(input.problem).largest_stress, 3);
  if (greatest <= 1.01 * input.problem.initial_stress) {
    throw studies::Unsuitable(
        R"(⟦--one-step⟧ needs a stage that names a stress above the initial one. Add one such as stress = "200 kPa".)");
  }
  input.problem.stages = {Stage{.value = greatest, .duration = day}};
  input.end_conditions = {""};
}

Case read_under_b(const Text& text, Words settings) {
  const Words notes = put_under_b(read_case(text, settings), settings);
  Case input = read_case(text, settings);
  input.warnings.insert(input.warnings.end(), notes.begin(), notes.end());
  return input;
}

std::unique_ptr<HypothesesResult> in_one_step(HypothesesRequest request, const Monitor& monitor) {
  load_in_one_step(request.input);
  auto result = hypotheses(request, monitor);
  result->findings.remarks.push_back(fmt::format("One load step to {} kPa takes the place of the case's stages.",
                                                 format_number(request.input.problem.stages.front().value)));
  return result;
}

Task read_hypotheses_task(Arguments& arguments) {
  const Case input = read_under_b(arguments.read_text(arguments.operands.front()), arguments.all(set_option));
  const std::string own = fmt::format("{} m", input.problem.height());
  const std::vector<double> heights = read_quantities(
      heights_option, arguments.one(heights_option).value_or(input.is_ground ? own : own + ",200 mm,2 m,10 m"),
      dimension::length, {1e-3, 1e3});
  std::vector<double> dates = input.is_ground ? input.problem.output_times : std::vector<double>{};
  if (input.is_ground && dates.empty()) dates = {year, 10 * year, 30 * year, 100 * year};
  if (const auto given = arguments.one(dates_option))
    dates = read_quantities(dates_option, *given, dimension::time, {1, 1e5 * year});
  return {.perform =
              [request = HypothesesRequest{input, heights, dates, arguments.jobs(),
                                           arguments.one(own_until_option).has_value()},
               one_step = arguments.one(one_step_option).has_value()](const Circumstances& now) {
                return one_step ? in_one_step(request, now.monitor) : hypotheses(request, now.monitor);
              },
          .file_names = {"hypotheses.csv"},
          .default_folder = default_output_folder(arguments.operands.front().word)};
}

}  // namespace

Words put_under_b(const Case& given, Settings& settings) {
  Words notes;
  for (std::size_t i = 0; i < given.problem.layers.size(); ++i) {
    if (!given.problem.layers[i].compression->traits().creeps_after_primary) continue;
    const std::string soil = given.is_ground ? fmt::format("layer.{}", i + 1) : "soil";
    if (!given.numbers.contains(soil + ".Calpha") && !given.numbers.contains(soil + ".Calpha_strain")) {
      settings.push_back(soil + ".hypothesis=B");
      continue;
    }
    settings.insert(settings.end(), {soil + ".model=isotache", soil + ".hypothesis=B"});
    notes.push_back(soil + " is read as an isotache soil, with its preconsolidation pressure on the 24-hour curve.");
  }
  return notes;
}

std::unique_ptr<HypothesesResult> hypotheses(const HypothesesRequest& request, const Monitor& monitor) {
  const Case& input = request.input;
  auto result = std::make_unique<HypothesesResult>();
  result->comparison =
      studies::compare_hypotheses(input.problem, input.is_ground, request.heights, request.dates, request.own_until,
                                  make_workers(request.jobs, input.problem.engine, monitor));
  result->findings = hypothesis_findings(input, result->comparison);
  return result;
}

Command hypotheses_command() {
  return {{"hypotheses",
           "compare creep Hypotheses A and B against thickness",
           "CASE",
           1,
           1,
           {set_option, heights_option, dates_option, own_until_option, one_step_option, jobs_option}},
          read_hypotheses_task};
}

}  // namespace oedo::commands
