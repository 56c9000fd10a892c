#include <ctime>
#include <nlohmann/json.hpp>

#include "commands/command.hpp"
#include "commands/lab_options.hpp"
#include "commands/saved_picks.hpp"
#include "lab/in_situ.hpp"
#include "report/reduction/reduction.hpp"
#include "studies/check/check.hpp"

namespace oedo::commands {
namespace {

constexpr Option ags_option{"ags", "", "also write results.ags, in AGS4"};
constexpr Option in_situ_option{"in-situ-stress", "STRESS",
                                "the effective stress in the ground, for the OCR and the quality of the sample"};
constexpr const char* ags_name = "results.ags";
constexpr const char* print_name = "print.html";

struct ReduceRequest {
  std::string source{};  ///< The file's path, or what else to call the readings.
  std::vector<lab::Test> tests{};
  std::vector<lab::Choices> choices{};  ///< For each test.
  Notes notes{};                        ///< About the options.
  bool ags = false;
  std::optional<double> in_situ_stress{};
};

class ReduceResult final : public Result {
 public:
  /// A test that cannot be reduced has its `error` set. Throws a Refusal if none can be.
  ReduceResult(ReduceRequest request, const Monitor& monitor)
      : source_(request.source), tests_(request.tests.size()), option_notes_(request.notes), ags_(request.ags) {
    const studies::Workers workers = make_workers(std::nullopt, Engine::column, monitor);
    workers.each(tests_.size(), [&](std::size_t i) {
      tests_[i] = studies::reduce_and_check(std::move(request.tests[i]), request.choices[i],
                                            tests_.size() > 1 ? workers.alone() : workers.quiet());
      if (request.in_situ_stress) tests_[i].in_situ = lab::compare_with_ground(tests_[i], *request.in_situ_stress);
    });
    if (std::ranges::none_of(tests_, [](const lab::Reduction& test) { return !test.error; }))
      throw Refusal(fault_of(source_, tests_, 0));
    if (ags_) append(option_notes_, ags_warnings(tests_));
  }

  [[nodiscard]] Notes notes() const override {
    Notes all = option_notes_;
    for (std::size_t i = 0; i < tests_.size(); ++i) {
      if (tests_[i].error) all.emplace_back(fault_of(source_, tests_, i)).severity = Severity::warning;
    }
    return all;
  }
  [[nodiscard]] Json summary() const override { return reduction_summary(shown_name(source_), tests_, option_notes_); }
  [[nodiscard]] std::vector<Table> tables() const override { return {crs_readings(tests_), load_steps(tests_)}; }
  [[nodiscard]] bool writes_empty_tables() const override { return false; }
  [[nodiscard]] std::optional<report::Page> page(const Wording& wording) const override {
    return reduction_page(shown_name(source_), tests_, wording);
  }
  [[nodiscard]] std::vector<OutputFile> other_pages(Units units, const Wording& wording) const override {
    return {{print_name, print_sheets(shown_name(source_), tests_, units, wording)}};
  }
  [[nodiscard]] std::vector<OutputFile> exports() const override {
    if (!ags_) return {};
    return {{ags_name, results_ags(shown_name(source_), tests_, std::time(nullptr))}};
  }
  void tell(const std::string& folder, report::Screen& screen) const override {
    tell_reductions(source_, tests_, screen);
    screen.files_in(folder);
    for (const Note& note : option_notes_) screen.warning(word(note));
  }

 private:
  std::string source_;
  std::vector<lab::Reduction> tests_;
  Notes option_notes_;  ///< Those that belong to no one test.
  bool ags_;
};

Task read_reduce_task(Arguments& arguments) {
  const Input& data = arguments.operands.front();
  ReduceRequest request{.source = data.word};
  SavedPicks saved(arguments);
  request.tests = read_chosen_tests(arguments, data);
  request.choices = saved.apply(arguments, data, request.tests);
  if (!arguments.has(test_option)) saved.finish();
  request.notes = overrule_identities(arguments, request.tests);
  request.ags = arguments.has(ags_option);
  request.in_situ_stress = arguments.quantity(in_situ_option, dimension::stress, positive);
  Words names{"reduced.csv", "steps.csv", print_name};
  if (request.ags) names.emplace_back(ags_name);
  auto perform = [request = std::move(request)](const Circumstances& now) mutable {
    return std::make_unique<ReduceResult>(std::move(request), now.monitor);
  };
  return {.perform = std::move(perform), .file_names = names, .default_folder = default_output_folder(data.word)};
}

}  // namespace

Command reduce_command() {
  std::vector<Option> options = concatenated(concatenated(lab_options(), {pick_option}), identity_options());
  options.insert(options.end(), {picks_option, in_situ_option, ags_option});
  return {{"reduce", "find soil properties from laboratory readings", "DATA", 1, 1, options}, read_reduce_task};
}

}  // namespace oedo::commands
