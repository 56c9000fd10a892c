#include <fmt/core.h>

#include <map>
#include <thread>

#include "coverage/noisy_test.hpp"

int main(int count, char** arguments) try {
  if (count != 3) {
    std::fputs("Usage: oedo-coverage FIRST_SEED COUNT\n", stderr);
    return 2;
  }
  const std::uint64_t first = std::stoull(arguments[1]);
  std::vector<oedo::coverage::Trial> trials(std::stoull(arguments[2]));
  oedo::studies::Workers{std::thread::hardware_concurrency()}.each(
      trials.size(), [&](std::size_t i) { trials[i] = oedo::coverage::run_trial(first + i); });

  struct Tally {
    double held = 0;
    double all = 0;
  };
  std::map<std::string, Tally> tallies;
  std::size_t converged = 0;
  for (const oedo::coverage::Trial& trial : trials) {
    converged += trial.converged ? 1 : 0;
    for (std::size_t j = 0; j < trial.held.size(); ++j) {
      for (const std::string& name : {std::string("All"), trial.kind, trial.names[j]})
        tallies[name] = {tallies[name].held + (trial.held[j] ? 1 : 0), tallies[name].all + 1};
    }
  }
  fmt::print("{} of {} fits converged. The 95 % intervals that hold the truth:\n", converged, trials.size());
  for (const auto& [name, tally] : tallies)
    fmt::print("  {:<32}{:5.1f} % of {}\n", name, 100 * tally.held / tally.all, tally.all);
  return oedo::Range{0.88, 0.99}.contains(tallies["All"].held / tallies["All"].all) ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 2;
}
