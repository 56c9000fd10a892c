#include <fmt/core.h>

#include <set>

#include "cli/lab_options.hpp"
#include "cli/study.hpp"
#include "io/errors.hpp"
#include "io/fit/findings.hpp"
#include "io/format.hpp"

namespace oedo::cli {
namespace {

namespace fs = std::filesystem;

constexpr Option free_option{"free", "KEYS",
                             "the keys to fit, separated by commas, with `seating` for a seating strain; or none, only "
                             "to compare (default: those that the tests can show)"};
constexpr Option bound_option{"bound", "KEY=A..B", "keep a key within these; may be repeated", true};
constexpr Option steps_option{"fit-steps", "STEPS",
                              "fit only these load steps or CRS phases, such as 1-4,6, and predict the rest"};
constexpr Option compare_option{"compare", "", "fit under creep Hypotheses A and B, and rank them"};
constexpr Option model_option{"model", "NAME",
                              "with no case: isotache (the default), abc, end-of-primary or log-linear"};
constexpr Option starts_option{"starts", "N", "points to search from (default: 4)"};
constexpr Option iterations_option{"iterations", "N", "the most in one descent (default: 100)"};

bool is_case_file(const fs::path& path) {
  if (path.extension() == ".toml" || path.extension() == ".TOML") return true;
  try {
    const std::string content = read_case_text(path).content;
    return content.starts_with("[soil]") || content.find("\n[soil]") != std::string::npos;
  } catch (const InputError&) {
    return false;  // It is too large for one, or no text.
  }
}

std::vector<std::size_t> read_steps(const std::string& text) {
  std::set<std::size_t> steps;
  for (const std::string& item : split(text, ',')) {
    const std::size_t dash = item.find('-');
    const std::size_t first = read_count(steps_option, item.substr(0, dash), {1, 1e4});
    const std::size_t last = read_count(steps_option, item.substr(dash + 1), {1, 1e4});
    if (last < first) throw InputError(fmt::format("--fit-steps {} runs backward. Write it as 1-4,6.", item));
    for (std::size_t step = first; step <= last; ++step) steps.insert(step - 1);
  }
  if (steps.empty()) throw InputError("--fit-steps names no step. Write it as 1-4,6.");
  return {steps.begin(), steps.end()};
}

FitRequest read_request(const Arguments& arguments, bool has_case) {
  FitRequest request{.settings = arguments.all(set_option),
                     .bounds = arguments.all(bound_option),
                     .choices = read_picks(arguments.all(pick_option))};
  if (has_case) request.text = read_case_text(arguments.operands.front());
  if (const auto steps = arguments.one(steps_option)) request.steps = read_steps(*steps);
  if (const auto model = arguments.one(model_option)) {
    const Words models{"isotache", "abc", "end-of-primary", "log-linear"};
    if (has_case) throw InputError("--model is for a fit with no case. Change the case's soil.model instead.");
    if (std::count(models.begin(), models.end(), *model) == 0)
      throw InputError(fmt::format("--model {} must be {}. For another, give a case.", *model, either(models)));
    request.model = *model;
  }
  if (const auto keys = arguments.one(free_option)) {
    request.free.emplace();
    if (trim(*keys).empty()) throw InputError("--free names no key. To fit nothing, write --free none.");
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
        throw InputError(fmt::format("--{} is given {} times for {} data file{}. Give it once, or once for each.",
                                     option.name, values.size(), files, files == 1 ? "" : "s"));
      }
      values = {values[file]};
    }
    for (const std::string& value : values) {
      if (!value.empty() || files == 1) own.options.emplace_back(option.name, value);
    }
  }
  return own;
}

/// The tests of one file are fitted one by one, and those of several files together.
std::vector<std::vector<lab::Test>> read_groups(const Arguments& arguments, const Words& files,
                                                std::vector<fs::path>& inputs) {
  std::vector<std::vector<lab::Test>> groups;
  for (std::size_t i = 0; i < files.size(); ++i) {
    std::vector<lab::Test> tests = read_chosen_tests(for_file(arguments, i, files.size()), files[i], inputs);
    if (files.size() > 1 && tests.size() > 1) {
      throw InputError(fmt::format("{}: holds {} tests, but a joint fit takes one from each file. Pick it with --test.",
                                   files[i], tests.size()));
    }
    for (lab::Test& test : tests) {
      if (files.size() > 1 && is_utf8(files[i])) test.name = files[i];
      if (files.size() == 1 || groups.empty()) groups.emplace_back();
      groups.back().push_back(std::move(test));
    }
  }
  return groups;
}

void fit_group(const Arguments& arguments, FitGroup& group, std::size_t group_count, ProgressBar& bar) {
  for (Fitted& fitted : group.fits) {
    studies::Calibration& calibration = fitted.setup.calibration;
    if (const auto given = arguments.one(starts_option))
      calibration.starts = read_count(starts_option, *given, {1, 1000});
    if (const auto given = arguments.one(iterations_option))
      calibration.iterations = read_count(iterations_option, *given, {1, 1e5});
    const Engine engine = read_case(fitted.setup.text, fitted.setup.settings.front()).problem.engine;
    studies::Workers workers = make_workers(arguments, engine, bar);
    workers.progress = [&](std::size_t done, std::size_t count) {
      const double own = static_cast<double>(done) / static_cast<double>(count + 1);
      if (bar.is_due())
        bar.show((static_cast<double>(group.first_test - 1) + own) / static_cast<double>(group_count),
                 fmt::format("fit {} of {}", group.first_test, group_count));
    };
    fitted.fit = studies::fit(calibration, workers);
    bar.clear();
  }
  if (group.fits.size() > 1) rank_hypotheses(group.fits);
}

}  // namespace

int fit(const Words& words) {
  std::vector<Option> options{output_option,  set_option,   free_option,   bound_option,      steps_option,
                              compare_option, model_option, starts_option, iterations_option, jobs_option};
  for (const Option& option : lab_options()) options.emplace_back(option).repeats = true;
  options.push_back(pick_option);
  const auto arguments = parse_arguments(
      {"fit", "[CASE] DATA...", 1, 101,
       "Fits a soil to every reading of laboratory tests, by replaying their loading. Each test in one file is fitted "
       "alone;\nseveral files are fitted jointly. Writes fitted.toml, fit.csv, summary.json and report.html.",
       options,
       "  oedo example creep > creep.toml && oedo run creep.toml\n  oedo fit creep.toml creep/history.csv --set "
       "soil.Cc=1.5 --free soil.Cc,soil.Calpha -o fitted"},
      words);
  if (!arguments) return exit_done;

  const bool has_case = is_case_file(arguments->operands.front());
  const Words files(arguments->operands.begin() + (has_case ? 1 : 0), arguments->operands.end());
  if (files.empty()) throw InputError("fit needs DATA after the case. See oedo fit --help.");
  const FitRequest request = read_request(*arguments, has_case);
  const auto other_case = std::find_if(arguments->operands.begin() + 1, arguments->operands.end(), is_case_file);
  if (other_case != arguments->operands.end())
    throw InputError(*other_case + ": is a case. Give one case, before the data.");
  std::vector<fs::path> inputs{arguments->operands.front()};
  const std::vector<std::vector<lab::Test>> tests = read_groups(*arguments, files, inputs);
  const fs::path path = arguments->one(output_option).value_or(default_output_folder(files.front()).string() + "-fit");
  Words names{"fitted.toml", "fit.csv", "report.html", "summary.json"};
  const OutputFolder checked_before_the_work(path, names, inputs);  // The other files' names depend on the fits.

  // A fault in one test of many is reported beside the others' fits.
  std::vector<FitGroup> groups;
  ProgressBar bar;
  for (const std::vector<lab::Test>& own : tests) {
    FitGroup& group = groups.emplace_back(FitGroup{groups.size() + 1, own.front().name});
    try {
      group.fits = arguments->one(compare_option) ? set_up_hypotheses(request, own)
                                                  : std::vector<Fitted>{{set_up_fit(request, own)}};
      fit_group(*arguments, group, tests.size(), bar);
    } catch (const lab::BadReadings& error) {
      group.error = error.what();
    } catch (const studies::Unsuitable& error) {
      group.error = fmt::format("{}: {}", group.name, error.what());
    }
    if (!group.error.empty()) group.fits.clear();
  }
  if (std::all_of(groups.begin(), groups.end(), [](const FitGroup& group) { return group.fits.empty(); }))
    throw InputError(groups.front().error);

  const std::string source = fs::path(files.front()).filename().string();
  const Findings findings = fit_findings("Fit to " + (is_utf8(source) ? source : "data"), groups);
  for (const OutputFile& file : findings.files) names.push_back(file.name);
  return deliver(findings, OutputFolder(path, names, inputs));
}

}  // namespace oedo::cli
