#include "commands/reduce.hpp"

#include <nlohmann/json.hpp>

#include "commands/lab_options.hpp"
#include "report/reduction/reduction.hpp"
#include "studies/check/check.hpp"
#include "text/errors.hpp"

namespace oedo::commands {
namespace {

Task read(Arguments& arguments) {
  const Input& data = arguments.operands.front();
  ReduceRequest request{.source = data.word, .choices = read_picks(arguments.all(pick_option))};
  request.tests = read_chosen_tests(arguments, data);
  return {.perform = [request = std::move(request)](
                         const Circumstances& now) mutable { return reduce(std::move(request), now.monitor); },
          .file_names = {"reduced.csv", "steps.csv"},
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
  if (std::none_of(tests.begin(), tests.end(), [](const lab::Reduction& test) { return test.error.empty(); }))
    throw InputError(describe_fault(result->source, tests, 0));
  return result;
}

Words ReduceResult::warnings() const {
  Words faults;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    if (!tests[i].error.empty()) faults.push_back(describe_fault(source, tests, i));
  }
  return faults;
}

Json ReduceResult::summary() const {
  return reduction_summary(shown_name(source), tests);
}

std::vector<Table> ReduceResult::tables() const {
  return {crs_readings(tests), load_steps(tests)};
}

std::optional<report::Page> ReduceResult::page(const Wording& wording) const {
  return reduction_page(shown_name(source), tests, wording);
}

void ReduceResult::tell(const std::string& folder, report::Screen& screen) const {
  tell_reductions(source, tests, screen);
  screen.files_in(folder);
}

Command reduce_command() {
  std::vector<Option> options = lab_options();
  options.push_back(pick_option);
  return {{"reduce", "find soil properties from laboratory readings", "DATA", 1, 1, options}, read};
}

}  // namespace oedo::commands
