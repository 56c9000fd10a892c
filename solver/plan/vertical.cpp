#include "solver/plan/vertical.hpp"

#include <Eigen/LU>

#include "models/lists.hpp"
#include "solver/loading/loading.hpp"

namespace oedo {
namespace {

/// A layer that is absent keeps this thickness, so that every vertical has the same layers [m].
constexpr double vanished_thickness = 1e-4;

/// A drained layer drains fully however thin it is, so it is taken to end midway to a borehole that lacks it.
std::vector<bool> drained_layers_at(const GroundPlan& plan, PlanPoint position) {
  if (plan.boreholes.empty()) return {};
  const auto nearest = std::ranges::min_element(
      plan.boreholes, {}, [&](const Borehole& one) { return (one.position - position).length(); });
  std::vector<bool> drained = plan.drained;
  for (std::size_t i = 0; i < drained.size(); ++i) drained[i] = drained[i] && nearest->thicknesses[i] > 0;
  return drained;
}

}  // namespace

bool is_in_drain_zone(const Problem& problem, PlanPoint position) {
  const std::vector<Footprint>& zones = problem.plan.drain_zones;
  return zones.empty() || std::ranges::any_of(zones, [&](const Footprint& zone) { return zone.covers(position); });
}

std::vector<double> interpolate_thicknesses(const std::vector<Borehole>& boreholes, PlanPoint position) {
  // The last row and column make the weights add up to one.
  const auto count = static_cast<Eigen::Index>(boreholes.size());
  Eigen::MatrixXd distances = Eigen::MatrixXd::Ones(count + 1, count + 1);
  Eigen::VectorXd to_position = Eigen::VectorXd::Ones(count + 1);
  distances(count, count) = 0;
  for (Eigen::Index i = 0; i < count; ++i) {
    const PlanPoint own = boreholes[i].position;
    to_position(i) = (own - position).length();
    for (Eigen::Index j = 0; j < count; ++j) distances(i, j) = (own - boreholes[j].position).length();
  }
  const Eigen::VectorXd weights = distances.partialPivLu().solve(to_position);
  return transformed(indices_below(boreholes.front().thicknesses.size()), [&](std::size_t layer) {
    double sum = 0;
    Range found{infinity, 0};
    for (Eigen::Index i = 0; i < count; ++i) {
      const double thickness = boreholes[i].thicknesses[layer];
      sum += weights(i) * thickness;
      found = joined(found, {thickness, thickness});
    }
    return std::clamp(sum, found.low, found.high);
  });
}

void move_to(Problem& problem, PlanPoint position) {
  const GroundPlan& plan = problem.plan;
  problem.position = position;
  if (!plan.boreholes.empty()) {
    const std::vector<double> thicknesses = interpolate_thicknesses(plan.boreholes, position);
    const std::vector<bool> drained = drained_layers_at(plan, position);
    for (std::size_t i = 0; i < thicknesses.size(); ++i) {
      problem.layers[i].change([thickness = thicknesses[i], is_drained = drained[i] ? 1 : 0](Layer& layer) {
        layer.thickness = std::max(thickness, vanished_thickness);
        layer.drained = is_drained == 1;
      });
    }
  }
  if (!is_in_drain_zone(problem, position)) {
    problem.drain.reset();
    for (Stage& stage : problem.stages) stage.vacuum = 0;
  } else if (plan.drain) {
    problem.drain = plan.drain;
    if (problem.drain->length > problem.height() * (1 - 1e-9)) problem.drain->length = infinity;
  }
}

std::optional<SettlementStep::Cause> step_between(const Problem& problem, PlanPoint one, PlanPoint other) {
  using enum SettlementStep::Cause;
  if (pit_floor_at(problem, one) != pit_floor_at(problem, other)) return pit_wall;
  if ((problem.plan.drain || problem.has_vacuum()) &&
      is_in_drain_zone(problem, one) != is_in_drain_zone(problem, other))
    return drains_end;
  if (drained_layers_at(problem.plan, one) != drained_layers_at(problem.plan, other)) return drained_layer_ends;
  return std::nullopt;
}

bool has_symmetrical_trough(const Problem& problem) {
  const auto is_centred = [](const Footprint& zone) {
    return zone.shape != Footprint::Shape::polygon && zone.centre.x == 0 && zone.angle == 0;
  };
  return problem.loads.empty() && problem.plan.boreholes.empty() && problem.position.x == 0 &&
         std::ranges::all_of(problem.plan.drain_zones, is_centred);
}

std::array<PlanPoint, 2> plan_bounds(const Problem& problem) {
  std::array bounds{problem.position, problem.position};
  const auto include = [&](PlanPoint place) {
    bounds = {{{std::min(bounds[0].x, place.x), std::min(bounds[0].y, place.y)},
               {std::max(bounds[1].x, place.x), std::max(bounds[1].y, place.y)}}};
  };
  std::vector<Footprint> footprints =
      concatenated(transformed(problem.loads, &Load::footprint), problem.plan.drain_zones);
  if (problem.fill) footprints.push_back(problem.fill->footprint);
  for (const Footprint& footprint : footprints) {
    for (const auto& outline : footprint.outlines(0, problem.position, problem.height()))
      std::ranges::for_each(outline, include);
  }
  for (const Borehole& borehole : problem.plan.boreholes) include(borehole.position);
  return bounds;
}

}  // namespace oedo
