#include "studies/assumed_values.hpp"

#include "solver/solve.hpp"

namespace oedo::studies {
namespace {

Solution solve_main_vertical(Problem problem, const std::vector<double>& times, const Workers& workers) {
  problem.survey = {};
  problem.probes.clear();
  problem.tolerance = std::max(problem.tolerance, 1e-2);
  problem.output_times = times;
  return workers.solve(problem);
}

/// The greatest difference in settlement at the times that both have, over the greatest settlement. A stage that ends
/// on a condition may end at another time, and the later rows are then not alike.
double settlement_change(const Solution& base, const Solution& other) {
  double change = 0;
  for (const Row& row : other.history) {
    const auto same = std::ranges::lower_bound(base.history, row.time * (1 - 1e-9), {}, &Row::time);
    if (same != base.history.end() && same->time <= row.time * (1 + 1e-9))
      change = std::max(change, std::abs(row.settlement - same->settlement));
  }
  return change / base.largest_settlement;
}

}  // namespace

Note weigh_assumed_values(const KeyedNumbers& assumed, const WithValues& variant, const Workers& workers) {
  constexpr double matters = 0.1;
  constexpr double least_spread = 0.05;  // For a number that a forecast holds, such as a unit weight.
  constexpr std::size_t most_tried = 200;
  const std::vector<std::pair<std::string, KeyedNumber>> numbers(assumed.begin(), assumed.end());
  const Problem problem = variant({}).value();
  // One that is not tried, or with which the solve fails, may matter.
  std::vector<double> changes(numbers.size(), infinity);
  if (problem.engine == Engine::column && numbers.size() <= most_tried) {
    // The rows of a solve depend on its steps, so all solves are asked for the times of a first one.
    std::vector<double> times = transformed(solve_main_vertical(problem, {}, workers).history, &Row::time);
    times.erase(std::unique(times.begin(), times.end()), times.end());
    const Solution base = solve_main_vertical(problem, times, workers);
    workers.quiet().each(numbers.size(), [&](std::size_t i) {
      const auto& [name, number] = numbers[i];
      const double factor = std::exp(2 * std::max(number.key->spread, least_spread));
      std::optional<Problem> changed = variant({{name, number.value * factor}});
      if (!changed) changed = variant({{name, number.value / factor}});
      if (!changed) return;
      if (const Solution other = solve_main_vertical(*changed, times, workers.alone()); !other.failure)
        changes[i] = settlement_change(base, other);
    });
  }
  std::vector<std::string> names;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (changes[i] > matters) names.push_back(numbers[i].first);
  }
  return names.empty() ? Note() : Note::warning("depends-on-assumed", {{"keys", names}});
}

}  // namespace oedo::studies
