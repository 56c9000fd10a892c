#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "lab/percentile.hpp"
#include "soak/random_case.hpp"
#include "soak/trial.hpp"
#include "studies/run_notes.hpp"
#include "studies/workers.hpp"

namespace oedo::soak {
namespace {

void print_spread(std::string_view name, const std::vector<double>& values) {
  fmt::print("  {:<28}", name);
  for (const double percent : {50.0, 90.0, 99.0, 99.9, 100.0}) fmt::print("{:>9.2g}", lab::percentile(values, percent));
  fmt::print("\n");
}

/// Prints the outcomes and the spreads, and returns whether the promises are kept.
bool judge(const std::vector<Trial>& trials) {
  std::vector<double> errors;
  std::vector<double> doubts;
  std::vector<double> balances;
  std::vector<double> times;
  std::map<std::string, std::size_t> outcomes;
  for (const Trial& trial : trials) {
    if (trial.outcome == Trial::Outcome::refused) {
      ++outcomes["refused by the reader"];
      continue;
    }
    balances.push_back(trial.water_balance_error);
    times.push_back(trial.effort.seconds);
    if (trial.outcome == Trial::Outcome::failed_numerically) ++outcomes["failed numerically"];
    if (trial.outcome == Trial::Outcome::out_of_time) ++outcomes["ran out of time"];
    if (trial.outcome == Trial::Outcome::unchecked) ++outcomes["ended, but the tighter run ran out of time"];
    if (trial.outcome == Trial::Outcome::no_tighter) ++outcomes["ended, but the tighter run was the rougher"];
    if (trial.outcome == Trial::Outcome::warned_of_face)
      ++outcomes["warned of a breakdown that stopped the tighter run"];
    if (trial.outcome == Trial::Outcome::tighter_run_stopped) ++outcomes["ended, but the tighter run stopped"];
    if (trial.outcome == Trial::Outcome::stopped_physically)
      ++outcomes[fmt::format("stopped: {}", studies::cause_of({.cause = *trial.cause}).code)];
    if (trial.outcome != Trial::Outcome::finished) continue;
    ++outcomes[trial.warned ? "finished, with a warning that the tolerance was not met" : "finished"];
    errors.push_back(trial.error_over_tolerance);
    doubts.push_back(trial.doubt_over_tolerance);
  }
  for (const auto& [outcome, count] : outcomes) fmt::print("{:>7} {}\n", count, outcome);
  fmt::print("  {:<28}{:>9}{:>9}{:>9}{:>9}{:>9}\n", "", "median", "90 %", "99 %", "99.9 %", "largest");
  print_spread("error / tolerance", errors);
  print_spread("tighter run's own estimate", doubts);
  print_spread("water-balance error", balances);
  print_spread("solve time, s", times);
  return std::ranges::all_of(trials, &Trial::is_sound) && !(lab::percentile(errors, 99) > 2);
}

std::string_view verdict(const Trial& trial) {
  if (trial.outcome == Trial::Outcome::failed_numerically) return "UNSOUND, failed numerically, ";
  if (trial.outcome == Trial::Outcome::out_of_time) return "UNSOUND, out of time, ";
  if (trial.outcome == Trial::Outcome::tighter_run_stopped) return "UNSOUND, the tighter run stopped, ";
  if (trial.outcome == Trial::Outcome::no_tighter) return "not checked, the tighter run was the rougher, ";
  if (trial.warned) return "warned, ";
  return trial.is_sound() ? "" : "UNSOUND, ";
}

int soak(std::uint64_t first, std::size_t count, double seconds, std::optional<Hypothesis> hypothesis) {
  std::vector<Trial> trials(count);
  const studies::Workers workers{reaches(first, first_axisymmetric_seed) ? 1 : studies::available_cores()};
  workers.each(count, [&](std::size_t i) {
    const Trial& trial = trials[i] = run_trial(first + i, seconds, hypothesis);
    const bool is_plain = trial.is_sound() && trial.outcome != Trial::Outcome::no_tighter;
    if (is_plain && trial.error_over_tolerance <= 2 && trial.effort.seconds < 3) return;
    fmt::print(stderr, "seed {}: {}error / tolerance {:.2g}, water balance {:.1e}, {} cells, {} steps, {:.2g} s\n",
               first + i, verdict(trial), trial.error_over_tolerance, trial.water_balance_error, trial.cells,
               trial.effort.steps, trial.effort.seconds);
  });
  return judge(trials) ? 0 : 1;
}

}  // namespace
}  // namespace oedo::soak

int main(int count, char** arguments) try {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  if (words.size() == 2 && words[0] == "print") {
    fmt::print("{}", oedo::soak::random_case(std::stoull(words[1])));
    return 0;
  }
  const bool under_a = words.size() == 4 && words[3] == "A";
  if (words.size() == 2 || words.size() == 3 || under_a) {
    return oedo::soak::soak(std::stoull(words[0]), std::stoull(words[1]), words.size() > 2 ? std::stod(words[2]) : 60,
                            under_a ? std::optional(oedo::Hypothesis::a) : std::nullopt);
  }
  std::fputs("Usage: oedo-soak FIRST_SEED COUNT [SECONDS_FOR_A_SOLVE [A]]\n       oedo-soak print SEED\n", stderr);
  return 2;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 2;
}
