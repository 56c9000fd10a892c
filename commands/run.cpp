#include "commands/run.hpp"

#include <fmt/format.h>

#include "commands/lab_options.hpp"
#include "report/calculation/sheet.hpp"
#include "report/creep.hpp"
#include "report/run/plan.hpp"
#include "studies/assumed_values.hpp"
#include "studies/run_notes.hpp"

namespace oedo::commands {
namespace {

constexpr Option readings_option{"readings", "FILE", "of plates and piezometers, to lay over the curves of a site"};

constexpr Option sheet_option{"sheet", "",
                              "for a site: say why it differs from the classical calculation, in calculation.html"};
constexpr const char* calculation_name = "calculation.html";

SolveOptions options_for(const Problem& problem, bool details, const Monitor& monitor, Distribute distribute) {
  return {.curves = details,
          .fields = details,
          .monitor =
              [&problem, &monitor](const Progress& now) {
                if (now.stage > 0 && monitor.progress_is_due && monitor.progress_is_due()) {
                  // The steps are spread over about six decades of time, and so is the fraction.
                  const double within =
                      std::log1p(1e6 * now.stage_time / problem.stages[now.stage - 1].duration) / std::log1p(1e6);
                  monitor.progress(
                      (static_cast<double>(now.stage - 1) + within) / static_cast<double>(problem.stages.size()),
                      fmt::format("stage {} of {} at {}, {} unknowns", now.stage, problem.stages.size(),
                                  format_time(now.stage_time), now.unknowns));
                }
                return !monitor.stop_asked || !monitor.stop_asked();
              },
          .distribute = std::move(distribute)};
}

bool was_stopped(const Solution& solution) {
  return solution.failure && (solution.failure->cause == Failure::Cause::interrupted ||
                              solution.failure->cause == Failure::Cause::interrupted_refinement);
}

std::optional<lab::FieldRecord> read_readings(Arguments& arguments, const Case& input) {
  const Input* file = arguments.find(readings_option);
  if (file == nullptr) {
    for (const Option& option : site_reading_options()) {
      if (arguments.has(option))
        throw InputError(fmt::format("⟦--{}⟧ describes readings. Give them with ⟦--readings⟧.", option.name));
    }
    return std::nullopt;
  }
  if (!input.is_ground)
    throw InputError("⟦--readings⟧ is for a site, which has a [ground]. For a laboratory test, see ⟦oedo fit --help⟧.");
  return read_site_readings(arguments, *file);
}

Task read_run_task(Arguments& arguments) {
  Case input = arguments.read_case();
  std::optional<lab::FieldRecord> readings = read_readings(arguments, input);
  const bool sheet = arguments.has(sheet_option);
  if (sheet && !input.is_ground) throw InputError("⟦--sheet⟧ is for a site, which has a [ground].");
  return {.perform =
              [input = std::move(input), readings = std::move(readings), sheet,
               jobs = arguments.jobs()](const Circumstances& now) mutable {
                const Team team = now.folder && input.problem.survey.is_in_plan() ? Team(Engine::column) : Team();
                return run({std::move(input), now.details, std::move(readings), sheet, jobs, team}, now.monitor);
              },
          .file_names = {"history.csv", "results.h5", "results.xdmf", "strength.csv", calculation_name, "points.csv",
                         "differential.csv", "lines.csv", "grid.csv", "plan.xdmf"},
          .default_folder = default_output_folder(arguments.operands.front().word),
          .survives_a_stop = true};
}

}  // namespace

std::unique_ptr<RunResult> run(RunRequest request, const Monitor& monitor) {
  Run made{std::move(request.input), {}};
  const Problem& problem = made.input.problem;
  // Beside finite elements the details cost next to nothing, and a second solve would cost much.
  const bool details = request.details || request.sheet || problem.engine != Engine::column;
  const studies::Workers workers =
      make_workers(request.team.size > 1 ? request.jobs.value_or(1) : request.jobs, Engine::column, monitor);
  const Distribute distribute = request.team.distribute(workers);
  const Solution& solution = made.solution = solve(problem, options_for(problem, details, monitor, distribute));
  if (solution.failure && solution.failure->cause == Failure::Cause::end_never_met) {
    const Row& end = solution.stages.back().end;
    throw Refusal(Note::error("end-cannot-be-met", {{"condition", made.input.end_conditions[end.stage - 1]},
                                                    {"time", end.stage_time, Measure::time},
                                                    {"stage", end.stage},
                                                    {"stress", end.total_stress, Measure::stress},
                                                    {"strain", end.strain, Measure::fraction}}));
  }
  made.failure = studies::failure_note(problem, solution);
  made.notes = made.input.notes;
  append(made.notes, studies::run_notes(problem, solution));
  append(made.notes, creep_notes(problem));
  if (made.input.is_ground && !made.input.assumed.empty() && !solution.failure) {
    const CaseModel model({made.input.title, made.input.resolved}, {});
    const auto variant = [&](const CaseModel::Values& values) { return model.with(values); };
    if (Note note = studies::weigh_assumed_values(made.input.assumed, variant, workers))
      made.notes.push_back(std::move(note));
  }
  if (request.readings && solution.failure) {
    made.notes.push_back(Note::warning("readings-of-incomplete-run"));
  } else if (request.readings) {
    made.overlay = studies::overlay(problem, solution, std::move(*request.readings),
                                    options_for(problem, false, monitor, distribute));
    for (const Note& note : made.overlay->record.notes) made.notes.push_back(note.about(made.overlay->record.name));
  }
  made.strength = studies::strength_of(problem, solution);
  if (made.input.is_ground) made.sheet = studies::calculation_sheet(problem, solution);
  if (request.sheet) studies::add_account(problem, solution, workers, made.sheet.value());
  return std::make_unique<RunResult>(std::move(made), details, request.sheet);
}

std::vector<Table> RunResult::tables() const {
  std::vector<Table> all{history_table(run.input, run.solution.history), report::strength_table(run)};
  if (all.back().rows == 0) all.pop_back();
  return concatenated(std::move(all), report::plan_tables(run));
}

std::vector<Worksheet> RunResult::worksheets(Units units, const Wording& wording) const {
  if (!run.sheet) return {};
  return {report::calculation_worksheet(detailed(), units, wording)};
}

std::vector<OutputFile> RunResult::other_pages(Units units, const Wording& wording) const {
  if (!prints_sheet_) return {};
  report::Page page = report::calculation_page(run, wording);
  page.show_in(units);
  return {{calculation_name, page.html()}};
}

void RunResult::add_details(const Monitor& monitor) {
  if (has_details_) return;
  // The solver takes the same steps again, so these belong to the same history.
  Problem problem = run.input.problem;
  problem.survey = {.offsets = problem.survey.offsets, .points = problem.survey.points};
  const Distribute distribute = Team().distribute(make_workers(std::nullopt, Engine::column, monitor));
  Solution again = solve(problem, options_for(problem, true, monitor, distribute));
  if (was_stopped(again)) throw studies::Interrupted();
  run.solution.curves = std::move(again.curves);
  run.solution.grid = std::move(again.grid);
  run.solution.fields = std::move(again.fields);
  has_details_ = true;
}

const Run& RunResult::detailed() const {
  if (!has_details_) throw std::logic_error("the run has kept no details");
  return run;
}

std::vector<Column> RunResult::fields() const {
  const Solution& solution = detailed().solution;
  std::vector<double> values = transformed(solution.fields, &Field::time);
  std::vector<Column> columns{{"time_s", values}, {"depth_m", solution.grid.depths}, {"radius_m", solution.grid.radii}};
  for (const PointQuantity& quantity : point_quantities) {
    values.clear();
    for (const Field& field : solution.fields) {
      for (const PointValues& point : field.points.all()) values.push_back(point.*quantity.member);
    }
    columns.push_back({std::string(quantity.name), values});
  }
  return columns;
}

Command run_command() {
  const std::vector<Option> options =
      concatenated({set_option, sheet_option, jobs_option, readings_option}, site_reading_options());
  return {{"run", "simulate the test in a case file", "CASE", 1, 1, options}, read_run_task};
}

}  // namespace oedo::commands
