#include "lab/reduce.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/arguments.hpp"
#include "cli/lab_options.hpp"
#include "cli/terminal.hpp"
#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/output_folder.hpp"
#include "io/results/reduction_files.hpp"
#include "io/text_file.hpp"

namespace oedo::cli {
namespace {

void print_test(const lab::Reduction& test, std::size_t number) {
  fmt::print("{}. {}\n  {}\n", number, printable(test.name), describe_test(test));
  for (const std::string& assumption : test.assumptions) fmt::print("  Assumed: {}\n", printable(assumption));
  TextTable rows = test.kind == lab::Kind::crs ? phase_table(test) : step_table(test);
  rows.resize(std::min<std::size_t>(rows.size(), 41));
  print_table(rows, 1);
  if (test.steps.size() != 1) print_table(property_table(test), 3);
  for (const std::string& need : test.needs) fmt::print("  Needs {}.\n", need);
}

}  // namespace

int reduce(const Words& words) {
  std::vector<Option> options = lab_options();
  options.insert(options.begin(), output_option);
  options.push_back(pick_option);
  const auto arguments = parse_arguments(
      {"reduce", "DATA", 1, 1,
       "Finds soil properties from a CRS log, an incremental test or an end-of-step curve: CSV or other text, xlsx, "
       "GDSLAB,\nAGS4, BRO XML, or the history.csv of a run. Writes summary.json, report.html, and reduced.csv or "
       "steps.csv.",
       options,
       "  oedo example crs > crs.toml && oedo run crs.toml && oedo reduce crs/history.csv -o reduced\n"
       R"(  oedo reduce crs/history.csv --height "25 mm" --column stress=total_stress_kPa:kPa --pick theory=nonlinear)"},
      words);
  if (!arguments) return exit_done;

  const std::filesystem::path path = arguments->operands.front();
  const lab::Choices choices = read_picks(arguments->all(pick_option));
  std::vector<std::filesystem::path> inputs;
  std::vector<lab::Test> tests = read_chosen_tests(*arguments, path, inputs);
  const OutputFolder folder(arguments->one(output_option).value_or(default_output_folder(path)),
                            {"reduced.csv", "steps.csv", "report.html", "summary.json"}, inputs);

  Reductions results;
  for (lab::Test& test : tests) results.push_back(lab::reduce(std::move(test), choices));
  const auto any = [&](auto test) { return std::any_of(results.begin(), results.end(), test); };
  const auto fault = [&](const lab::Reduction& result) {
    return fmt::format("{}: {}{}", path.string(), results.size() > 1 ? result.name + ": " : "", result.error);
  };
  if (!any([](const lab::Reduction& result) { return result.error.empty(); })) throw InputError(fault(results.front()));

  // A table that does not apply is written only to replace that of an earlier reduction.
  const std::string source = is_utf8(path.filename().string()) ? path.filename().string() : "data";
  std::vector<OutputFile> files;
  if (any([](const lab::Reduction& result) { return !result.crs.time.empty(); }) ||
      std::filesystem::exists(folder.path() / "reduced.csv"))
    files.push_back({"reduced.csv", write_crs_csv(results)});
  if (any([](const lab::Reduction& result) { return !result.steps.empty(); }) ||
      std::filesystem::exists(folder.path() / "steps.csv"))
    files.push_back({"steps.csv", write_steps_csv(results)});
  files.push_back({"report.html", write_reduction_report(source, results)});
  files.push_back({"summary.json", write_reduction_summary(source, results)});
  folder.write(files);

  for (std::size_t i = 0; i < results.size(); ++i) {
    if (results[i].error.empty()) print_test(results[i], i + 1);
    if (!results[i].error.empty()) print_warning(fault(results[i]));
  }
  fmt::print("Results in {}; open {}\n", folder.path().string(), (folder.path() / "report.html").string());
  return exit_done;
}

}  // namespace oedo::cli
