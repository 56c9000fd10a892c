#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "soak/random_case.hpp"
#include "soak/trial.hpp"

namespace oedo::soak {
namespace {

void print_spread(std::string_view name, std::vector<double> values) {
  if (values.empty()) return;
  std::sort(values.begin(), values.end());
  const auto at = [&](double share) {
    return values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
  };
  fmt::print("{:<22} median {:<9.2g} 90 % {:<9.2g} 99 % {:<9.2g} largest {:.2g}\n", name, at(0.5), at(0.9), at(0.99),
             at(1));
}

int soak(std::uint64_t first, std::uint64_t count) {
  std::vector<double> errors;
  std::vector<double> balances;
  std::vector<double> times;
  std::size_t failed = 0;
  std::size_t warned = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const Trial trial = run_trial(seed);
    const bool fails = trial.outcome == Trial::Outcome::failed_numerically;
    failed += fails ? 1 : 0;
    if (trial.outcome == Trial::Outcome::finished) {
      errors.push_back(trial.error_over_tolerance);
      warned += trial.warned ? 1 : 0;
    }
    balances.push_back(trial.water_balance_error);
    times.push_back(1000 * trial.effort.seconds);
    if (fails || trial.error_over_tolerance > 2 || trial.water_balance_error > 1e-6 || trial.effort.seconds > 1) {
      fmt::print("seed {}: {}error / tolerance {:.2g}, water balance {:.1e}, {} cells, {} steps, {:.2g} s\n", seed,
                 fails ? "NO CONVERGENCE, " : "", trial.error_over_tolerance, trial.water_balance_error, trial.cells,
                 trial.effort.steps, trial.effort.seconds);
      std::fflush(stdout);
    }
  }
  fmt::print(
      "{} cases: {} finished ({} with a warning about accuracy), {} stopped for a physical reason, {} did not "
      "converge\n",
      count, errors.size(), warned, count - errors.size() - failed, failed);
  print_spread("error / tolerance", errors);
  print_spread("water-balance error", balances);
  print_spread("solve time, ms", times);
  return failed == 0 ? 0 : 1;
}

}  // namespace
}  // namespace oedo::soak

int main(int count, char** arguments) try {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  if (words.size() == 2 && words[0] == "print") {
    fmt::print("{}", oedo::soak::random_case(std::stoull(words[1])));
    return 0;
  }
  if (words.size() == 2) return oedo::soak::soak(std::stoull(words[0]), std::stoull(words[1]));
  std::fputs("Usage: oedo-soak FIRST_SEED COUNT\n       oedo-soak print SEED\n", stderr);
  return 2;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 2;
}
