#include "studies/hypothesis_curves.hpp"

#include "models/lists.hpp"
#include "solver/initial_state.hpp"
#include "studies/run_notes.hpp"

namespace oedo::studies {
namespace {

constexpr std::size_t most_depths = 4;

/// Of the effective stress that the loading adds.
constexpr std::array surcharge_shares{0.0, 0.2, 0.5};

/// The creep after a surcharge is followed for this many times the primary consolidation, and at least a design life.
constexpr double followed_times = 30;
constexpr double design_life = 30 * year;

/// The middles of the thickest layers that creep or, if there is only one, three depths in it.
std::vector<double> probe_depths(const Problem& problem) {
  std::vector<std::size_t> layers = indices_below(problem.layers.size());
  std::erase_if(layers, [&](std::size_t i) { return !problem.layers[i].creep; });
  std::ranges::stable_sort(layers, std::greater(), [&](std::size_t i) { return problem.layers[i].thickness; });
  layers.resize(std::min(layers.size(), most_depths));
  std::vector<double> shares{0.5};
  if (layers.size() == 1)
    shares = problem.drainage == Drainage::both ? std::vector{0.1, 0.25, 0.5} : std::vector{0.1, 0.5, 0.9};
  const InitialState initial(problem);
  std::vector<double> depths;
  for (const std::size_t i : layers) {
    for (const double share : shares) depths.push_back(initial.top(i) + share * problem.layers[i].thickness);
  }
  std::sort(depths.begin(), depths.end());
  return depths;
}

/// B is interpolated to the times of A.
Separation separate(const Histories& histories, Separation found, const std::function<double(const Row&)>& reading) {
  const auto& [under_a, under_b] = histories.rows;
  double last_time = 0;
  double last_gap = 0;
  for (const Row& row : under_a) {
    const auto after = std::partition_point(under_b.begin(), under_b.end(), [&](const Row& other) {
      return std::pair(other.time, other.stage) < std::pair(row.time, row.stage);
    });
    if (after == under_b.begin() || after == under_b.end() || after[-1].time == after->time) continue;
    const double share = (row.time - after[-1].time) / (after->time - after[-1].time);
    const double gap = std::abs(std::lerp(reading(after[-1]), reading(*after), share) - reading(row));
    if (std::isnan(found.time) && gap >= 2 * found.accuracy)
      found.time = std::lerp(last_time, row.time, (2 * found.accuracy - last_gap) / (gap - last_gap));
    found.greatest = std::max(found.greatest, gap);
    last_time = row.time;
    last_gap = gap;
  }
  return found;
}

/// The stress of the stages on the surface, apart from any fill.
double wide_stress(const Problem& problem, const Row& end) {
  if (!problem.fill) return end.total_stress;
  const auto last = std::find_if(problem.stages.rbegin(), problem.stages.rend(),
                                 [](const Stage& stage) { return stage.control == Control::stress; });
  return last == problem.stages.rend() ? problem.initial_stress : last->value;
}

}  // namespace

Histories follow_both(const ProblemPair& pair, const Workers& workers) {
  Histories histories{pair[0].height(), probe_depths(pair[0])};
  workers.each(2, [&](std::size_t which) {
    Problem problem = pair.at(which);
    // Where there are drains, a piezometer stands midway between them.
    for (const double depth : histories.depths) problem.probes.push_back({depth, problem.transducer().radius});
    Solution solution = workers.solve(problem, {.curves = true});
    if (which == 1) histories.warnings = solution_warnings(problem, solution);
    std::vector<Row>& rows = histories.rows.at(which) = solution.dense_rows();
    if (rows.empty() || rows.front().stage != 0) rows.insert(rows.begin(), solution.initial);
    histories.at_dates.at(which) = std::move(solution.history);
  });
  return histories;
}

std::vector<Separation> separations(const Histories& histories, const GaugeAccuracy& accuracy) {
  std::vector<Separation> found{separate(histories, {.accuracy = accuracy.plate}, &Row::settlement)};
  for (std::size_t i = 0; i < histories.depths.size(); ++i) {
    found.push_back(separate(histories, {histories.depths[i], accuracy.piezometer},
                             [i](const Row& row) { return row.probes[i].excess_pressure; }));
  }
  return found;
}

SurchargeTrial try_surcharges(const ProblemPair& pair, const Row& end_of_primary, double added_stress,
                              const Workers& workers) {
  const Stage& last = pair[1].stages.back();
  const double held = std::max(end_of_primary.stage_time, last.ramp);
  if (!(held > 0 && added_stress > 0)) return {};
  SurchargeTrial trial{held, std::max(followed_times * held, design_life)};
  for (const double share : surcharge_shares) trial.results.push_back({share * added_stress});
  const double stress = wide_stress(pair[1], end_of_primary);
  workers.each(2 * trial.results.size(), [&](std::size_t task) {
    AfterSurcharge& result = trial.results[task / 2];
    Problem problem = pair.at(task % 2);
    problem.stages.back().duration = held;
    problem.stages.back().until = {};
    problem.stages.push_back({.value = stress + result.surcharge, .vacuum = last.vacuum, .duration = held});
    problem.stages.push_back({.value = stress, .vacuum = last.vacuum, .duration = trial.followed});
    problem.tolerance = std::max(problem.tolerance, plot_tolerance);
    problem.output_times.clear();
    for (int i = 50; i >= 0; --i)
      problem.output_times.push_back(problem.longest_run() + trial.followed * (std::pow(10, -i / 10.0) - 1));
    if (std::isinf(problem.longest_run())) problem.output_times.clear();
    Solution solution = workers.solve(problem);
    if (solution.failure) return;
    const double at_removal = solution.stages[solution.stages.size() - 2].end.settlement;
    std::erase_if(solution.history,
                  [&](const Row& row) { return row.stage != problem.stages.size() || row.stage_time <= 0; });
    for (Row& row : solution.history) row.settlement -= at_removal;
    result.rows.at(task % 2) = std::move(solution.history);
  });
  return trial;
}

}  // namespace oedo::studies
