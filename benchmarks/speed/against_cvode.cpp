#include <fmt/core.h>

#include <chrono>

#include "solver/solve.hpp"
#include "speed/cvode_column.hpp"
#include "speed/timing.hpp"
#include "verification/reference_case.hpp"

namespace oedo::speed {
namespace {

struct Contender {
  std::string settings{};
  std::function<std::vector<Row>()> solve{};
  double error = infinity;
  double seconds = infinity;  ///< The least so far.

  std::vector<Row> run() {
    const auto start = std::chrono::steady_clock::now();
    std::vector<Row> rows = solve();
    seconds = std::min(seconds, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    return rows;
  }
};
using Contenders = std::vector<Contender>;

/// The quickest of those that meet the error. One time is noisy, so the leaders are timed again and again.
Contender best(Contenders candidates, double error) {
  std::erase_if(candidates, [&](const Contender& one) { return !(one.error <= error); });
  if (candidates.empty()) throw std::runtime_error(fmt::format("no setting meets an error of {}", error));
  for (int round = 0; round < 10; ++round) {
    std::ranges::sort(candidates, {}, &Contender::seconds);
    candidates.resize(std::min<std::size_t>(candidates.size(), 12));
    for (Contender& candidate : candidates) candidate.run();
  }
  return std::ranges::min(candidates, {}, &Contender::seconds);
}

Contenders cvode_candidates(const Case& input) {
  Contenders candidates;
  for (const bool extrapolate : {false, true}) {
    for (const std::size_t cells : {6, 8, 10, 12, 16, 20, 24, 28, 32, 40, 48, 64, 96}) {
      for (int step = 0; step < 16; ++step) {
        const CvodeSettings settings{cells, 3e-3 * std::pow(0.5, step), extrapolate};
        candidates.push_back({fmt::format("{}{} cells, {:.1e}", extrapolate ? fmt::format("{} and ", cells / 2) : "",
                                          cells, settings.tolerance),
                              [&input, settings] { return cvode_column(input, settings); }});
      }
    }
  }
  return candidates;
}

Contenders oedo_candidates(Problem problem) {
  Contenders candidates;
  for (int decade = 2; decade <= 5; ++decade) {
    for (const double digits : {1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.0}) {
      problem.tolerance = digits * std::pow(10, -decade);
      candidates.push_back({fmt::format("{:.1e}", problem.tolerance), [problem] { return solve(problem).history; }});
    }
  }
  return candidates;
}

}  // namespace

void against_cvode() {
  fmt::print("Each at its quickest settings for an error. CVODE is {}.\n", OEDO_CVODE_BUILD);
  fmt::print("  {:<14}{:<7}{:>8}{:>9}{:>10}{:>7}  {}\n", "Case", "Error", "oedo ms", "tol.", "CVODE ms", "Ratio",
             "CVODE's mesh and tolerance");
  for (const char* name : {"creep-step", "crs-vertical", "embankment"}) {
    const verification::ReferenceCase reference = verification::reference_case(name);
    const Case input = read_case({reference.name, reference.case_text});
    std::array sides{oedo_candidates(input.problem), cvode_candidates(input)};
    for (Contenders& side : sides) {
      for (Contender& candidate : side) candidate.error = reference.error(candidate.run());
    }
    for (const double error : {1e-3, 1e-4, 1e-5}) {
      const Contender ours = best(sides[0], error);
      const Contender theirs = best(sides[1], error);
      const std::vector<double> seconds = time_together({ours.solve, theirs.solve});
      fmt::print("  {:<14}{:<7.0e}{:8.3f}{:>9}{:10.3f}{:7.1f}  {}\n", name, error, 1000 * seconds[0], ours.settings,
                 1000 * seconds[1], seconds[1] / seconds[0], theirs.settings);
    }
  }
}

}  // namespace oedo::speed
