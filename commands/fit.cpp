#include "commands/fit.hpp"

#include <fmt/format.h>

#include <set>

#include "commands/lab_options.hpp"
#include "formats/case/of_specimen.hpp"
#include "lab/prepare.hpp"
#include "report/fit/findings.hpp"

namespace oedo::commands {
namespace {

constexpr Option free_option{
    "free", "KEYS",
    "the keys to fit, separated by commas, with `seating` for a seating strain and `load_time` "
    "for the time that a load takes to go on; or none, only to compare (default: those that the tests can show)"};
constexpr Option bound_option{"bound", "KEY=A..B", "keep a key within these; may be repeated", true};
constexpr Option steps_option{"fit-steps", "STEPS",
                              "fit only these load steps or CRS phases, such as 1-4,6, and predict the rest"};
constexpr Option compare_option{"compare", "", "fit under creep Hypotheses A and B, and rank them"};
constexpr Option model_option{
    "model", "NAME",
    "with no case: isotache (the default), gradual, structured, abc, or another model that has no void ratio of its "
    "own; or best, to rank those four by how well they predict steps left out"};
constexpr Option starts_option{"starts", "N", "points to search from (default: 4)"};
constexpr Option iterations_option{"iterations", "N", "the most in one descent (default: 100)"};

/// Those that creep throughout. The sharp yield of the other two takes far longer to fit.
const Words ranked_laws{"isotache", "gradual", "structured", "abc"};

std::vector<std::size_t> read_steps(const std::string& text) {
  std::set<std::size_t> steps;
  for (const std::string& item : split(text, ',')) {
    const std::size_t dash = item.find('-');
    const std::size_t first = read_count(steps_option, item.substr(0, dash), {1, 1e4});
    const std::size_t last = read_count(steps_option, item.substr(dash + 1), {1, 1e4});
    if (last < first) throw InputError(fmt::format("⟦--fit-steps {}⟧ runs backward. Write it as 1-4,6.", item));
    for (std::size_t step = first; step <= last; ++step) steps.insert(step - 1);
  }
  if (steps.empty()) throw InputError("⟦--fit-steps⟧ names no step. Write it as 1-4,6.");
  return {steps.begin(), steps.end()};
}

FitRequest read_request(Arguments& arguments, bool has_case) {
  FitRequest request{.settings = arguments.all(set_option),
                     .bounds = arguments.all(bound_option),
                     .choices = read_picks(arguments.all(pick_option)),
                     .compare = arguments.has(compare_option),
                     .starts = arguments.count(starts_option, {1, 1000}),
                     .iterations = arguments.count(iterations_option, {1, 1e5}),
                     .jobs = arguments.jobs()};
  if (has_case) request.text = arguments.read_text(arguments.operands.front());
  if (const auto steps = arguments.one(steps_option)) request.steps = read_steps(*steps);
  if (const auto model = arguments.one(model_option)) {
    const Words models = concatenated(starting_models(), {"best"});
    if (has_case) throw InputError("⟦--model⟧ is for a fit with no case. Change the case's soil.model instead.");
    if (std::count(models.begin(), models.end(), *model) == 0)
      throw InputError(fmt::format("⟦--model {}⟧ must be {}. For another, give a case.", *model, either(models)));
    if (*model == "best" && request.compare)
      throw InputError(
          "⟦--compare⟧ ranks the hypotheses under one law. Find it with ⟦--model best⟧ first, then name it.");
    request.model = *model;
  }
  if (const auto keys = arguments.one(free_option)) {
    request.free.emplace();
    if (trim(*keys).empty()) throw InputError("⟦--free⟧ names no key. To fit nothing, write ⟦--free none⟧.");
    for (const std::string& key : split(*keys == "none" ? "" : *keys, ',')) {
      if (!trim(key).empty()) request.free->emplace_back(trim(key));
    }
  }
  return request;
}

/// An option that describes the data is given once for all the files, or once for each.
Arguments for_file(const Arguments& arguments, std::size_t file, std::size_t files) {
  Arguments own;
  for (const Option& option : lab_options()) {
    Words values = arguments.all(option);
    if (!option.repeats && values.size() > 1) {
      if (values.size() != files) {
        throw InputError(fmt::format("⟦--{}⟧ is given {} times for {} data file{}. Give it once, or once for each.",
                                     option.name, values.size(), files, files == 1 ? "" : "s"));
      }
      values = {values[file]};
    }
    for (const std::string& value : values) {
      if (!value.empty() || files == 1) own.options.emplace_back(option.name, Input{value});
    }
  }
  return own;
}

/// All but the last third of the steps; none if there is only one.
std::vector<std::size_t> steps_for_trial(const studies::Calibration& calibration) {
  std::size_t count = 0;
  for (const studies::Replay& test : calibration.tests) count = std::max(count, test.step_count);
  return indices_below(count - std::max<std::size_t>(count / 3, 1));
}

studies::Fitted set_up_law(FitRequest request, const std::string& law, const studies::Tests& tests) {
  request.model = law;
  studies::Fitted fitted = std::move(set_up_fits(request, tests).front());
  fitted.law = law;
  if (!request.steps.empty()) return fitted;
  request.steps = steps_for_trial(fitted.calibration);
  if (request.steps.empty()) return fitted;
  try {
    fitted.trial = std::move(set_up_fits(request, tests).front().calibration);
    fitted.trial->wants_intervals = false;
  } catch (const lab::BadReadings&) {
    fitted.trial.reset();  // The first steps are no test by themselves, so the laws are ranked by their misfit.
  }
  return fitted;
}

std::vector<studies::Fitted> set_up_laws(const FitRequest& request, const studies::Tests& tests) {
  std::vector<studies::Fitted> fits;
  for (const std::string& law : ranked_laws) {
    try {
      fits.push_back(set_up_law(request, law, tests));
    } catch (const InputError& error) {
      if (fits.empty()) throw;
      throw InputError(
          fmt::format("⟦--model best⟧ gives every law the same options, and {} refuses them: {}", law, error.what()));
    } catch (const Refusal& error) {
      if (fits.empty()) throw;
      throw Refusal(error.note.about("⟦--model " + law + "⟧"));
    }
  }
  return fits;
}

struct FitResult final : StudyResult {
  [[nodiscard]] std::optional<report::Page> page(const Wording& wording) const override {
    return fit_page(groups, identities, findings, parts, wording);
  }

  std::vector<studies::FitGroup> groups{};
  std::vector<Findings> parts{};            ///< Of each group.
  std::vector<lab::Identity> identities{};  ///< Of each test.
};

std::unique_ptr<FitResult> fit(FitRequest request, const Monitor& monitor) {
  const std::string title = "Fit to " + shown_name(request.files.front().name);
  for (auto& file : request.files) {
    for (lab::Test& test : file.tests) lab::count_from_cut(test, request.choices);
  }
  const std::vector<studies::Tests> groups = studies::group_tests(std::move(request.files));
  studies::Workers workers = make_workers(request.jobs, Engine::column, monitor);
  workers.progress = [&](std::size_t done, std::size_t count) {
    if (monitor.progress_is_due && monitor.progress_is_due())
      monitor.progress(static_cast<double>(done) / static_cast<double>(count),
                       fmt::format("fit {} of {}", 1 + done * groups.size() / count, groups.size()));
  };
  auto result = std::make_unique<FitResult>();
  result->groups = studies::fit_groups(
      groups,
      [&](const studies::Tests& tests) {
        return request.model == "best" ? set_up_laws(request, tests) : set_up_fits(request, tests);
      },
      workers);
  result->findings = fit_findings(title, result->groups, result->parts);
  for (const studies::Tests& tests : groups) {
    for (const lab::Test& test : tests) result->identities.push_back(test.identity);
  }
  return result;
}

Task read_fit_task(Arguments& arguments) {
  const bool has_case = is_case(arguments.operands.front());
  const std::span<const Input> data = std::span(arguments.operands).subspan(has_case ? 1 : 0);
  if (data.empty()) throw InputError("fit needs DATA after the case. See ⟦oedo fit --help⟧.");
  FitRequest request = read_request(arguments, has_case);
  const auto other_case = std::find_if(arguments.operands.begin() + 1, arguments.operands.end(), is_case);
  if (other_case != arguments.operands.end())
    throw InputError(other_case->word + ": is a case. Give one case, before the data.");
  for (std::size_t i = 0; i < data.size(); ++i) {
    Arguments own = for_file(arguments, i, data.size());
    request.files.push_back({name_of(data[i], "data"), read_chosen_tests(own, data[i])});
    arguments.files_read.insert(arguments.files_read.end(), own.files_read.begin(), own.files_read.end());
  }
  return {.perform = [request = std::move(request)](
                         const Circumstances& now) mutable { return fit(std::move(request), now.monitor); },
          .file_names = {"fitted.toml", "fit.csv"},
          .default_folder = default_output_folder(data.front().word).string() + "-fit"};
}

}  // namespace

Command fit_command() {
  std::vector<Option> options{set_option,   free_option,   bound_option,      steps_option, compare_option,
                              model_option, starts_option, iterations_option, jobs_option};
  for (const Option& option : lab_options()) options.emplace_back(option).repeats = true;
  options.push_back(pick_option);
  return {{"fit", "calibrate a soil against measured tests", "[CASE] DATA...", 1, 101, options}, read_fit_task};
}

}  // namespace oedo::commands
