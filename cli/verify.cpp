#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "cli/terminal.hpp"
#include "io/case/keys.hpp"
#include "solver/engine.hpp"
#include "verification/check.hpp"

namespace oedo::cli {

int verify(const Words& words) {
  constexpr Option tolerance_option{"tolerance", "X",
                                    "solve with this tolerance in place of the default; the limits stay as they are"};
  const auto arguments = parse_arguments({"verify",
                                          "[NAME...]",
                                          0,
                                          words.size(),
                                          "Runs the solver against exact solutions, and exits with 1 if it misses one. "
                                          "A NAME picks the checks that begin with it.\nThe order is that of the error "
                                          "against cell size on plain meshes, or against the number of time steps.",
                                          {tolerance_option},
                                          "  oedo verify\n  oedo verify terzaghi --tolerance 1e-6"},
                                         words);
  if (!arguments) return exit_done;

  const std::string tolerance = arguments->one(tolerance_option).value_or(std::string(key::tolerance.fallback));
  std::vector<std::vector<std::string>> table{{"Check", "Compares", "Error", "Limit", "Order", "Result"}};
  std::size_t missed = 0;
  const std::vector<verification::Check> checks = verification::select_checks(arguments->operands);
  for (const verification::Check& check : checks) {
    const verification::Outcome outcome = verification::run_check(check, tolerance);
    missed += outcome.passed ? 0 : 1;
    table.push_back(
        {check.name, check.compares, fmt::format("{:.1e}", outcome.error), fmt::format("{:.0e}", check.limit),
         fmt::format("{:.2f} in {}", outcome.order, check.order_in == verification::Order::time ? "time " : "space"),
         outcome.passed ? "pass" : "MISS"});
  }
  if (!is_lead_process()) return exit_done;
  print_table(table, 2);
  fmt::print("{} of {} checks passed.\n", checks.size() - missed, checks.size());
  if (!axisymmetric_is_installed())
    fmt::print("The axisymmetric engine is not in this build, so it was not checked.\n");
  return missed == 0 ? exit_done : exit_failed;
}

}  // namespace oedo::cli
