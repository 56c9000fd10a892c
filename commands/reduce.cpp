#include "commands/reduce.hpp"

#include <ctime>
#include <nlohmann/json.hpp>

#include "commands/identity_options.hpp"
#include "commands/lab_options.hpp"
#include "report/reduction/reduction.hpp"
#include "studies/check/check.hpp"

namespace oedo::commands {
namespace {

constexpr Option ags_option{"ags", "", "also write results.ags, in AGS4"};
constexpr const char* ags_name = "results.ags";
constexpr const char* print_name = "print.html";

Task read_reduce_task(Arguments& arguments) {
  const Input& data = arguments.operands.front();
  ReduceRequest request{.source = data.word, .choices = read_picks(arguments.all(pick_option))};
  request.tests = read_chosen_tests(arguments, data);
  append(request.notes, overrule_identities(arguments, request.tests));
  request.ags = arguments.find(ags_option) != nullptr;
  Words names{"reduced.csv", "steps.csv", print_name};
  if (request.ags) names.emplace_back(ags_name);
  return {.perform = [request = std::move(request)](
                         const Circumstances& now) mutable { return reduce(std::move(request), now.monitor); },
          .file_names = names,
          .default_folder = default_output_folder(data.word)};
}

}  // namespace

std::unique_ptr<ReduceResult> reduce(ReduceRequest request, const Monitor& monitor) {
  auto result = std::make_unique<ReduceResult>();
  result->source = std::move(request.source);
  Reductions& tests = result->tests = Reductions(request.tests.size());
  const studies::Workers workers = make_workers(std::nullopt, Engine::column, monitor);
  workers.each(tests.size(), [&](std::size_t i) {
    tests[i] = studies::reduce_and_check(std::move(request.tests[i]), request.choices,
                                         tests.size() > 1 ? workers.alone() : workers.quiet());
  });
  if (std::ranges::none_of(tests, [](const lab::Reduction& test) { return !test.error; }))
    throw Refusal(fault_of(result->source, tests, 0));
  result->option_notes = std::move(request.notes);
  result->ags = request.ags;
  if (request.ags) append(result->option_notes, ags_warnings(tests));
  return result;
}

Notes ReduceResult::notes() const {
  Notes all = option_notes;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    if (tests[i].error) all.emplace_back(fault_of(source, tests, i)).severity = Severity::warning;
  }
  return all;
}

Json ReduceResult::summary() const {
  return reduction_summary(shown_name(source), tests, option_notes);
}

std::vector<Table> ReduceResult::tables() const {
  return {crs_readings(tests), load_steps(tests)};
}

std::optional<report::Page> ReduceResult::page(const Wording& wording) const {
  return reduction_page(shown_name(source), tests, wording);
}

std::vector<OutputFile> ReduceResult::other_pages(Units units, const Wording& wording) const {
  return {{print_name, print_sheets(shown_name(source), tests, units, wording)}};
}

std::vector<OutputFile> ReduceResult::exports() const {
  if (!ags) return {};
  return {{ags_name, results_ags(shown_name(source), tests, std::time(nullptr))}};
}

void ReduceResult::tell(const std::string& folder, report::Screen& screen) const {
  tell_reductions(source, tests, screen);
  screen.files_in(folder);
  for (const Note& note : option_notes) screen.warning(word(note));
}

Command reduce_command() {
  std::vector<Option> options = concatenated(concatenated(lab_options(), {pick_option}), identity_options());
  options.push_back(ags_option);
  return {{"reduce", "find soil properties from laboratory readings", "DATA", 1, 1, options}, read_reduce_task};
}

}  // namespace oedo::commands
