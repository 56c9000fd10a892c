#include "verification/check.hpp"

#include <fmt/format.h>

#include "formats/case/case.hpp"
#include "solver/engine.hpp"
#include "text/errors.hpp"

namespace oedo::verification {
namespace {

double error_of(const Check& check, const Solution& solution) {
  return solution.failure ? infinity : check.error(solution);
}

SolveOptions options_of(const Check& check, std::size_t fixed_cells) {
  SolveOptions options = check.options;
  options.fields = true;
  if (fixed_cells > 0) options.fixed_cells = fixed_cells;
  return options;
}

/// On two plain meshes, with time steps so fine that they do not count.
double order_in_space(const Check& check, Problem problem, const studies::Workers& workers) {
  problem.tolerance = problem.engine == Engine::coupled ? 1e-5 : 1e-7;
  const auto error = [&](std::size_t cells) {
    return error_of(check, workers.solve(problem, options_of(check, cells)));
  };
  return std::log2(error(check.cells) / error(2 * check.cells));
}

/// From the changes in settlement from 16 to 32 cells and from 32 to 64.
double order_between_meshes(Problem problem, const studies::Workers& workers) {
  problem.tolerance = 1e-6;
  const auto history = [&](std::size_t cells) { return workers.solve(problem, {.fixed_cells = cells}).history; };
  const std::vector<Row> middle = history(32);
  const auto change = [&](const std::vector<Row>& other) {
    std::size_t i = 0;
    return worst(middle, [&](const Row& row) { return row.settlement - other.at(i++).settlement; });
  };
  return std::log2(change(history(16)) / change(history(64)));
}

double order_in_time(const Check& check, Problem problem, const studies::Workers& workers) {
  problem.tolerance = 1e-4;
  const Solution coarse = workers.solve(problem, {.fixed_cells = 8});
  problem.tolerance = 1e-7;
  const Solution fine = workers.solve(problem, {.fixed_cells = 8});
  return std::log(error_of(check, coarse) / error_of(check, fine)) /
         std::log(static_cast<double>(fine.effort.steps) / static_cast<double>(coarse.effort.steps));
}

}  // namespace

std::vector<Check> select_checks(const std::vector<std::string>& names) {
  std::vector<Check> all;
  for (const auto family : {vertical_checks, radial_checks, field_checks, law_checks, constant_cv_checks,
                            axisymmetric_checks, coupled_checks, stress_checks, ground_checks}) {
    for (Check& check : family()) all.push_back(std::move(check));
  }
  if (names.empty()) {
    if (!axisymmetric_is_installed())
      std::erase_if(all, [](const Check& check) { return check.name.starts_with("rz-"); });
    return all;
  }
  std::vector<Check> chosen;
  for (const std::string& name : names) {
    const std::size_t before = chosen.size();
    std::copy_if(all.begin(), all.end(), std::back_inserter(chosen),
                 [&](const Check& check) { return check.name.starts_with(name); });
    if (chosen.size() == before)
      throw InputError(fmt::format(R"(no check begins with "{}". ⟦oedo verify⟧ lists them.)", name));
  }
  return chosen;
}

Outcome run_check(const Check& check, const std::string& tolerance, const studies::Workers& workers) {
  if (check.case_text.empty()) {
    const double error = check.error({});
    return {error, NAN, error <= check.limit};
  }
  std::vector<std::string> settings = check.settings;
  settings.push_back("solver.tolerance=" + tolerance);
  Problem problem = read_case({check.name, check.case_text}, settings).problem;
  if (check.amend) check.amend(problem);
  Outcome outcome{.error = error_of(check, workers.solve(problem, options_of(check, 0)))};
  if (check.order_in == Order::space) outcome.order = order_in_space(check, problem, workers);
  if (check.order_in == Order::time) outcome.order = order_in_time(check, problem, workers);
  if (check.order_in == Order::between_meshes) outcome.order = order_between_meshes(problem, workers);
  if (check.order_in == Order::none) outcome.order = NAN;
  outcome.passed =
      outcome.error <= check.limit &&
      (check.order_in == Order::none || (std::isfinite(outcome.order) && outcome.order >= check.least_order));
  return outcome;
}

std::string output_times(const std::vector<double>& times) {
  return fmt::format("\n[output]\ntimes = [\"{} s\"]\n", fmt::join(times, " s\", \""));
}

}  // namespace oedo::verification
