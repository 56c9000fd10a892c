#include <fmt/format.h>

#include "commands/command.hpp"
#include "formats/case/edit.hpp"
#include "formats/case/restate.hpp"
#include "report/studies/studies.hpp"
#include "studies/hypotheses.hpp"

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

constexpr Option plate_accuracy_option{"plate-accuracy", "LENGTH",
                                       "of a settlement plate that is to tell A from B in a ground (default: 10 mm)"};
constexpr Option piezometer_accuracy_option{"piezometer-accuracy", "STRESS",
                                            "the same for a piezometer (default: 2 kPa)"};

struct HypothesesRequest {
  Case input{};
  studies::ComparisonPlan plan{};
  bool one_step = false;
  std::optional<std::size_t> jobs{};
};

void load_in_one_step(Case& input) {
  double greatest = 0;
  for (const Stage& stage : input.problem.stages) {
    if (stage.changes_site() || stage.vacuum != 0)
      throw InputError("⟦--one-step⟧ cannot stand for fill, a deposit, a vacuum or a change of water. Leave it out.");
    greatest = std::max({greatest, stage.control == Control::stress ? stage.value : 0, stage.until.stress.value_or(0)});
  }
  // The stages of a fitted CRS test name only rates.
  if (greatest == 0) greatest = round_to_digits(solve(input.problem).largest_stress, 3);
  if (greatest <= 1.01 * input.problem.initial_stress) {
    throw InputError(
        R"(⟦--one-step⟧ needs a stage that names a stress above the initial one. Add one such as stress = "200 kPa".)");
  }
  input.problem.stages = {Stage{.value = greatest, .duration = day}};
  input.end_conditions = {""};
  input.notes.push_back(Note::info("one-load-step", {{"stress", greatest, Measure::stress}}));
  input.resolved = with_setting({input.title, input.resolved},
                                fmt::format("stage=[{{ stress = '{:.12g} kPa', duration = '1 d' }}]", greatest));
}

studies::GaugeAccuracy read_accuracy(const Arguments& arguments, bool is_ground) {
  studies::GaugeAccuracy accuracy;
  const auto read = [&](const Option& option, const Dimension& dimension, const Range& allowed, double& value) {
    if (arguments.has(option) && !is_ground)
      throw InputError(fmt::format("⟦--{}⟧ is for a site, which has a [ground]. Leave it out.", option.name));
    value = arguments.quantity(option, dimension, allowed).value_or(value);
  };
  read(plate_accuracy_option, dimension::length, {1e-5, 10}, accuracy.plate);
  read(piezometer_accuracy_option, dimension::stress, {1e-2, 1e3}, accuracy.piezometer);
  return accuracy;
}

std::unique_ptr<Result> hypotheses(HypothesesRequest request, const Monitor& monitor) {
  if (request.one_step) load_in_one_step(request.input);
  const Case& input = request.input;
  auto result = std::make_unique<StudyOf<studies::Comparison>>();
  result->outcome = studies::compare_hypotheses(input.problem, request.plan,
                                                make_workers(request.jobs, input.problem.engine, monitor));
  result->findings = hypothesis_findings(input, result->outcome);
  const auto& [under_a, under_b] = result->outcome.cases;
  result->findings.cases = {{"A.toml", restate_case(input, under_a)}, {"B.toml", restate_case(input, under_b)}};
  return result;
}

Task read_hypotheses_task(Arguments& arguments) {
  HypothesesRequest request{
      .input = arguments.read_case(), .one_step = arguments.has(one_step_option), .jobs = arguments.jobs()};
  const Case& input = request.input;
  studies::ComparisonPlan& plan = request.plan;
  plan.is_ground = input.is_ground;
  const std::string own = fmt::format("{} m", input.problem.height());
  plan.heights = read_quantities(
      heights_option, arguments.one(heights_option).value_or(input.is_ground ? own : own + ",200 mm,2 m,10 m"),
      dimension::length, {1e-3, 1e3});
  if (input.is_ground) plan.dates = input.problem.output_times;
  if (input.is_ground && plan.dates.empty()) plan.dates = {year, 10 * year, 30 * year, 100 * year};
  if (const auto given = arguments.one(dates_option))
    plan.dates = read_quantities(dates_option, *given, dimension::time, {1, 1e5 * year});
  plan.own_until = arguments.has(own_until_option);
  plan.accuracy = read_accuracy(arguments, input.is_ground);
  return {.perform = [request](const Circumstances& now) { return hypotheses(request, now.monitor); },
          .file_names = {"hypotheses.csv", "curves.csv", "thickness_curves.csv", "A.toml", "B.toml"},
          .default_folder = default_output_folder(arguments.operands.front().word)};
}

}  // namespace

Command hypotheses_command() {
  return {{"hypotheses",
           "compare creep Hypotheses A and B against thickness",
           "CASE",
           1,
           1,
           {set_option, heights_option, dates_option, own_until_option, one_step_option, plate_accuracy_option,
            piezometer_accuracy_option, jobs_option}},
          read_hypotheses_task};
}

}  // namespace oedo::commands
