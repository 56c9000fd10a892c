#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "cli/progress.hpp"
#include "cli/terminal.hpp"
#include "io/escape.hpp"
#include "io/output_folder.hpp"
#include "io/report/run_report.hpp"
#include "io/results/csv.hpp"
#include "io/results/results_h5.hpp"
#include "io/results/summary.hpp"
#include "solver/engine.hpp"

namespace oedo::cli {
namespace {

constexpr std::size_t most_printed_stages = 24;

void print_summary(const Run& result, const OutputFolder& folder) {
  fmt::print("{}\n", printable(result.input.title));
  auto table = stage_table(result);
  if (table.size() > most_printed_stages + 1) {
    table.erase(table.begin() + most_printed_stages / 2, table.end() - most_printed_stages / 2);
    table.insert(table.begin() + most_printed_stages / 2, {"..."});
  }
  print_table(table, 2);
  fmt::print("{}\n{} in {}; open {}\n", describe_solve(result),
             result.solution.failure ? "Incomplete results" : "Results", folder.path().string(),
             (folder.path() / "report.html").string());
}

}  // namespace

int run(const Words& words) {
  const auto arguments =
      parse_arguments({"run",
                       "CASE",
                       1,
                       1,
                       "Simulates the test in a case file, and writes history.csv, summary.json, results.h5, "
                       "results.xdmf and report.html.",
                       {output_option, set_option},
                       "  oedo example crs > crs.toml && oedo run crs.toml\n"
                       R"(  oedo run crs.toml -o faster --set "stage.1.strain_rate=2 %/h" --set soil.Cc=1.1)"},
                      words);
  if (!arguments) return exit_done;

  const std::filesystem::path path = arguments->operands.front();
  Case input = read_case(read_case_text(path), arguments->all(set_option));
  const OutputFolder folder(arguments->one(output_option).value_or(default_output_folder(path)),
                            {"history.csv", "results.h5", "results.xdmf", "report.html", "summary.json"}, {path});
  if (input.problem.engine == Engine::axisymmetric)
    axisymmetric_module();  // It sets up signals of its own, so it goes first.
  ProgressMeter meter(input.problem);
  const Run result = run_case(std::move(input), std::ref(meter));
  meter.clear();
  // Only one of the processes that shared the solve reports, and its exit status stands for all.
  if (!is_lead_process()) return exit_done;
  for (const std::string& warning : result.warnings) print_warning(warning);

  const SectionMesh mesh(result);
  folder.write({{"history.csv", write_csv(history_columns(result.input, result.solution.history))},
                {"results.h5", write_results_h5(result, mesh)},
                {"results.xdmf", write_xdmf(result, mesh)},
                {"report.html", write_run_report(result)},
                {"summary.json", write_summary(result)}});
  print_summary(result, folder);
  if (!result.solution.failure) return exit_done;
  print_error(describe_failure(result) + " The history so far is kept, marked incomplete.");
  return exit_failed;
}

}  // namespace oedo::cli
