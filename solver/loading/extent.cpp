#include "solver/loading/extent.hpp"

#include <utility>

#include "models/lists.hpp"
#include "solver/loading/added_stress.hpp"
#include "solver/loading/loading.hpp"
#include "solver/plan/vertical.hpp"

namespace oedo {
namespace {

/// The share of the rim of `one` that lies in `other`, from places just inside that rim.
double share_within(const Footprint& one, const Footprint& other) {
  constexpr int samples = 25;
  constexpr double inset = 1e-3;
  constexpr double long_reach = 1e4;
  double inside = 0;
  double all = 0;
  for (const std::vector<PlanPoint>& outline : one.outlines(0, other.centre, long_reach)) {
    for (std::size_t i = 1; i < outline.size(); ++i) {
      const PlanPoint side = outline[i] - outline[i - 1];
      for (int k = 0; k < samples; ++k, ++all)
        inside +=
            other.covers(outline[i - 1] + (k + 0.5) / samples * side + inset / side.length() * side.turned(pi / 2)) ? 1
                                                                                                                    : 0;
    }
  }
  return inside / all;
}

double deepest_influence(const Problem& problem, double ratio) {
  constexpr std::size_t intervals = 200;
  const double spacing = problem.height() / intervals;
  const InitialState initial(problem);
  const auto depths =
      transformed(indices_below(intervals + 1), [&](std::size_t i) { return spacing * static_cast<double>(i); });
  Loading loading(problem);
  AddedStress stresses(problem, initial, depths);
  std::vector<double> added(depths.size());
  std::vector<double> unused(depths.size());
  std::vector<double> greatest(depths.size());
  Burden burden;
  for (const Stage& stage : problem.stages) {
    loading.begin_stage(stage, 1, burden.fill, 0);
    loading.find({}, burden);
    stresses.find(burden, added, unused);
    for (std::size_t i = 0; i < depths.size(); ++i) greatest[i] = std::max(greatest[i], std::abs(added[i]));
  }
  const auto surplus = [&](std::size_t i) {
    return greatest[i] - ratio * initial.at(initial.layer_at(depths[i]), depths[i]).stress;
  };
  if (surplus(intervals) > 0) return infinity;
  for (std::size_t i = intervals; i-- > 0;) {
    if (surplus(i) > 0) return depths[i] + spacing * surplus(i) / (surplus(i) - surplus(i + 1));
  }
  return 0;
}

}  // namespace

Overlap overlap_of(const Footprint& one, const Footprint& other) {
  if (one.shape == Footprint::Shape::wide) return Overlap::partly;
  const double share = share_within(one, other);
  if (share == 1) return Overlap::within;
  return share > 0 || share_within(other, one) > 0 ? Overlap::partly : Overlap::apart;
}

void find_heaviest_load(Problem& problem) {
  constexpr std::size_t most_places = 8;
  const std::vector<Load>& loads = problem.loads;
  for (const Load& candidate : loads) {
    std::vector<PlanPoint> places = candidate.footprint.inner_places();
    places.resize(std::min(places.size(), most_places));
    for (const PlanPoint place : places) {
      const auto thicknesses = transformed(loads, [&](const Load& load) { return load.footprint.thickness_at(place); });
      const auto pressure = [&](std::size_t i, double amount) {
        if (loads[i].kind == Load::Kind::fill) return loads[i].material.unit_weight * std::min(amount, thicknesses[i]);
        return loads[i].kind == Load::Kind::pressure && thicknesses[i] > 0 ? amount : 0;
      };
      std::vector<double> amounts = transformed(loads, &Load::existing);
      double change = 0;
      for (const Stage& stage : problem.stages) {
        for (const auto& [i, amount] : stage.loads)
          change += pressure(i, amount) - pressure(i, std::exchange(amounts[i], amount));
        if (std::abs(change) <= problem.plan.heaviest_load * (1 + 1e-9)) continue;
        problem.plan.heaviest_load = std::abs(change);
        problem.plan.heaviest_place = place;
      }
    }
  }
}

double depth_of_influence(const Problem& problem, double ratio) {
  std::vector<PlanPoint> places;
  if (problem.fill || problem.loads.empty()) places.emplace_back();
  if (problem.plan.heaviest_load > 0) places.push_back(problem.plan.heaviest_place);
  for (const Load& load : problem.loads) {
    if (load.kind == Load::Kind::pit) places.push_back(load.footprint.inner_places().front());
  }
  double deepest = 0;
  for (const PlanPoint place : places) {
    Problem there = problem;
    move_to(there, place);
    deepest = std::max(deepest, deepest_influence(there, ratio));
  }
  return deepest;
}

}  // namespace oedo
