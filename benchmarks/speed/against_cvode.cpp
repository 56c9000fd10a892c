#include <fmt/core.h>

#include <chrono>

#include "io/case/case.hpp"
#include "solver/solve.hpp"
#include "speed/cvode_creep_step.hpp"
#include "speed/timing.hpp"
#include "verification/reference_case.hpp"

namespace oedo::speed {
namespace {

struct Contender {
  std::string settings{};
  std::function<std::vector<Row>()> solve{};
};

/// The quickest of the candidates that meet the error.
Contender best(const std::vector<Contender>& candidates, const verification::ReferenceCase& reference, double error) {
  Contender winner;
  double least = infinity;
  for (const Contender& candidate : candidates) {
    if (reference.error(candidate.solve()) > error) continue;
    for (int trial = 0; trial < 5; ++trial) {
      const auto start = std::chrono::steady_clock::now();
      candidate.solve();
      const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      if (seconds < least) winner = candidate;
      least = std::min(least, seconds);
    }
  }
  if (!winner.solve) throw std::runtime_error(fmt::format("no setting meets an error of {}", error));
  return winner;
}

std::vector<Contender> cvode_candidates(const std::vector<double>& times, bool extrapolate) {
  std::vector<Contender> candidates;
  for (const std::size_t cells : {12, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 128, 160}) {
    for (const double tolerance : {2e-4, 1e-4, 5e-5, 3e-5, 2e-5, 1e-5, 5e-6, 3e-6, 2e-6, 1e-6, 5e-7, 2e-7}) {
      candidates.push_back(
          {fmt::format("CVODE, {}{} cells, tolerance {:.0e}",
                       extrapolate ? fmt::format("extrapolated from {} and ", cells / 2) : "", cells, tolerance),
           [=] {
             return cvode_creep_step(times, {cells, tolerance, extrapolate});
           }});
    }
  }
  return candidates;
}

Contender oedo_at(Problem problem, double tolerance) {
  problem.tolerance = tolerance;
  return {fmt::format("oedo, tolerance {}", tolerance), [problem] { return solve(problem).history; }};
}

void race(const std::vector<Contender>& contenders, const verification::ReferenceCase& reference) {
  std::vector<std::function<void()>> works;
  works.reserve(contenders.size());
  for (const Contender& contender : contenders) works.emplace_back(contender.solve);
  const std::vector<double> seconds = time_together(works);
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    fmt::print("  {:<62} error {:.1e} {:7.3f} ms {:5.1f} x\n", contenders[i].settings,
               reference.error(contenders[i].solve()), 1000 * seconds[i], seconds[i] / seconds[0]);
  }
}

}  // namespace

void against_cvode() {
  const verification::ReferenceCase reference = verification::reference_case("creep-step");
  const Problem problem = read_case({reference.name, reference.case_text}).problem;
  const std::vector<Contender> plain = cvode_candidates(problem.output_times, false);
  const std::vector<Contender> extrapolated = cvode_candidates(problem.output_times, true);

  fmt::print("creep-step: oedo as it comes, and CVODE at its quickest settings for the same error\n");
  const Contender as_it_comes = oedo_at(problem, problem.tolerance);
  const double error = reference.error(as_it_comes.solve());
  race({as_it_comes, best(plain, reference, error), best(extrapolated, reference, error)}, reference);

  fmt::print("creep-step: each at its quickest settings for an error of 1e-4\n");
  std::vector<Contender> ours;
  for (const double tolerance : {3e-3, 2e-3, 1.5e-3, 1e-3, 7e-4, 5e-4, 3e-4, 2e-4, 1e-4})
    ours.push_back(oedo_at(problem, tolerance));
  race({best(ours, reference, 1e-4), best(plain, reference, 1e-4), best(extrapolated, reference, 1e-4)}, reference);
}

}  // namespace oedo::speed
