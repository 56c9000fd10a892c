#include "solver/site_results.hpp"

#include <cmath>

#include "solver/initial_state.hpp"
#include "solver/plan/vertical.hpp"

namespace oedo {
namespace {

template <class Value>
SettlementAt greatest_of(const Problem& problem, const Solution& solution, double main,
                         const std::vector<double>& named, double sign, const Value& value) {
  SettlementAt greatest{main, problem.position};
  if (!solution.lost_stations.empty()) return {NAN, problem.position};
  const auto compare = [&](double settlement, PlanPoint position) {
    if (sign * settlement > sign * greatest.settlement) greatest = {settlement, position};
  };
  const auto compare_all = [&](const std::vector<Station>& stations) {
    for (const Station& station : stations) compare(std::invoke(value, station), station.position);
  };
  for (std::size_t i = 0; i < named.size(); ++i) compare(named[i], problem.survey.position(i, problem.position));
  for (std::size_t i = 0; i < solution.survey.lines.size(); ++i) {
    if (!problem.survey.lines[i].is_of_offsets) compare_all(solution.survey.lines[i].stations);
  }
  compare_all(solution.survey.grid);
  return greatest;
}

}  // namespace

double fill_needed(const Solution& solution) {
  double greatest = 0;
  for (const StageResult& stage : solution.stages) greatest = std::max(greatest, stage.end.fill);
  return greatest;
}

double surface_layer_depth(const Problem& problem) {
  const InitialState initial(problem);
  double depth = 0;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) depth += initial.surface_layer_bottom(i) - initial.top(i);
  return depth;
}

SettlementAt greatest_residual(const Problem& problem, const Solution& solution) {
  if (!solution.residual_settlement) return {};
  return greatest_of(problem, solution, *solution.residual_settlement, solution.residual_verticals, 1,
                     &Station::residual);
}

SettlementAt greatest_settlement(const Problem& problem, const Solution& solution, double sign) {
  const Row& end = solution.stages.back().end;
  return greatest_of(problem, solution, end.settlement, end.verticals, sign, &Station::settlement);
}

std::vector<PointPair> point_pairs(const Problem& problem, const Solution& solution) {
  const std::vector<NamedPoint>& points = problem.survey.points;
  const auto difference = [&](const std::vector<double>& named, std::size_t first, std::size_t second) {
    const std::size_t offsets = problem.survey.offsets.size();
    return named.empty() ? NAN : named[offsets + second] - named[offsets + first];
  };
  std::vector<PointPair> pairs;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = i + 1; j < points.size(); ++j) {
      const double distance = (points[j].position - points[i].position).length();
      const auto step = step_between(problem, points[i].position, points[j].position);
      if (distance <= same_place || step == SettlementStep::Cause::pit_wall) continue;
      pairs.push_back({i, j, distance, difference(solution.stages.back().end.verticals, i, j),
                       difference(solution.residual_verticals, i, j)});
    }
  }
  return pairs;
}

LinePeak greatest_on_lines(const Solution& solution, Peak LineResult::*measure) {
  LinePeak greatest;
  for (std::size_t i = 0; i < solution.survey.lines.size(); ++i) {
    const Peak& own = solution.survey.lines[i].*measure;
    if (!solution.lost_stations.empty() && std::isnan(own.size)) return {};
    if (own.size > greatest.peak.size || std::isnan(greatest.peak.size)) greatest = {own, i};
  }
  return greatest;
}

}  // namespace oedo
