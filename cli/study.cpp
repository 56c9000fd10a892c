#include "cli/study.hpp"

#include <fmt/core.h>
#include <sched.h>

#include "cli/terminal.hpp"
#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/format.hpp"
#include "solver/engine.hpp"

namespace oedo::cli {

std::size_t read_count(const Option& option, const std::string& text, const Range& allowed) {
  const double value = read_quantity(option, text, {}, allowed);
  if (value != std::floor(value))
    throw InputError(fmt::format(R"(--{} "{}" must be a whole number.)", option.name, text));
  return static_cast<std::size_t>(value);
}

std::vector<double> read_quantities(const Option& option, const std::string& text, const Dimension& dimension,
                                    const Range& allowed) {
  std::vector<double> values;
  for (const std::string& item : split(text, ',')) values.push_back(read_quantity(option, item, dimension, allowed));
  if (values.empty() || values.size() > 100)
    throw InputError(fmt::format("--{} takes from 1 to 100 values.", option.name));
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end(), [](double a, double b) { return b <= a * (1 + 1e-9); }),
               values.end());
  return values;
}

studies::Workers make_workers(const Arguments& arguments, Engine engine, ProgressBar& bar) {
  // A batch system may have granted only some of the machine's cores.
  cpu_set_t cores;
  auto jobs = static_cast<std::size_t>(sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1);
  if (const auto given = arguments.one(jobs_option)) jobs = read_count(jobs_option, *given, {1, 1024});
  return {engine == Engine::column ? jobs : 1, [&bar](std::size_t done, std::size_t count) {
            if (bar.is_due())
              bar.show(static_cast<double>(done) / static_cast<double>(count), fmt::format("{} of {}", done, count));
          }};
}

OutputFolder study_folder(const Arguments& arguments, std::vector<std::string> names,
                          std::vector<std::filesystem::path> inputs) {
  names.insert(names.end(), {"report.html", "summary.json"});
  inputs.emplace_back(arguments.operands.front());
  return {arguments.one(output_option).value_or(default_output_folder(inputs.back())), names, inputs};
}

int deliver(const Findings& findings, const OutputFolder& folder) {
  if (!is_lead_process()) return exit_done;
  folder.write(findings.files);
  fmt::print("{}\n", printable(findings.answer));
  for (const std::string& remark : findings.remarks) fmt::print("{}\n", remark);
  for (const Findings::Table& table : findings.tables) {
    fmt::print("\n{}\n", table.title);
    print_table(table.rows, table.left_columns);
  }
  fmt::print("Results in {}; open {}\n", folder.path().string(), (folder.path() / "report.html").string());
  for (const std::string& warning : findings.warnings) print_warning(warning);
  return findings.failed ? exit_failed : exit_done;
}

}  // namespace oedo::cli
