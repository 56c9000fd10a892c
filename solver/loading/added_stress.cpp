#include "solver/loading/added_stress.hpp"

#include <algorithm>

#include "models/lists.hpp"

namespace oedo {
namespace {

/// Soil at the floor of an excavation keeps this share of the stress that was dug off it, and at least this stress
/// [kPa]. A logarithmic law would else swell without bound there.
constexpr double floor_stress_share = 3e-4;
constexpr double least_floor_stress = 5e-3;

/// In the 2:1 rule a load arrives at a vertical beside it only from some depth on.
double depth_of_arrival(const Footprint& footprint, PlanPoint place, double deepest) {
  double above = 0;
  double below = deepest;
  for (int halving = 0; halving < 50; ++halving)
    (share_of_pressure(footprint, 0, place, (above + below) / 2) > 0 ? below : above) = (above + below) / 2;
  return below;
}

}  // namespace

AddedStress::AddedStress(const Problem& problem, const InitialState& initial, std::vector<double> depths)
    : problem_(&problem),
      initial_(&initial),
      depths_(std::move(depths)),
      loads_(problem, depths_),
      influenced_(
          static_cast<std::size_t>(std::ranges::upper_bound(depths_, problem.influence_depth) - depths_.begin())),
      first_dry_(initial.buoyancy(problem.water_table).first),
      buoyancy_(transformed(depths_, [&](double depth) { return initial.buoyancy(depth).first; })),
      existing_(depths_.size()) {
  std::vector<double> unused(depths_.size());
  loads_.find(initial.existing().parts, initial.existing(), existing_, unused);
}

void AddedStress::add_floor_layer(double floor, std::span<double> stress) const {
  const double at_floor = initial_->overburden(floor);
  const double least = std::max(floor_stress_share * at_floor, least_floor_stress);
  for (auto depth = std::ranges::upper_bound(depths_, floor); depth != depths_.end(); ++depth) {
    const double lacking = least - (initial_->overburden(*depth) - at_floor);
    if (lacking <= 0) return;
    stress[static_cast<std::size_t>(depth - depths_.begin())] += lacking;
  }
}

void AddedStress::find(const Burden& burden, std::span<double> stress, std::span<double> by_settlement) {
  const auto [dry, dry_slope] = initial_->buoyancy(burden.water);
  // Soil that was under water and is now above it has gained this much in weight, down to a depth of this buoyancy.
  const auto gained = [&, dry = dry](double buoyancy) {
    return std::min(buoyancy, dry) - std::min(buoyancy, first_dry_);
  };
  parts_ = burden.parts;
  for (const auto& [load, top, floor, share] : burden.digs) {
    const auto weight_to = [&](double depth) {
      return initial_->overburden(depth) + gained(initial_->buoyancy(depth).first);
    };
    // What is wide is the same from whatever depth it acts.
    const double depth = load == excavation_index(*problem_) ? 0 : floor;
    parts_.push_back({load, depth, 1, share * (weight_to(top) - weight_to(floor))});
  }
  loads_.find(parts_, burden, stress, by_settlement);
  for (std::size_t i = 0; i < influenced_; ++i) stress[i] -= existing_[i];
  for (std::size_t i = influenced_; i < depths_.size(); ++i) stress[i] = by_settlement[i] = 0;

  const double slope = burden.water > burden.floor ? burden.water_by_settlement * dry_slope : 0;
  for (std::size_t i = 0; i < depths_.size(); ++i) {
    stress[i] += gained(buoyancy_[i]);
    by_settlement[i] += buoyancy_[i] > dry ? slope : 0;
  }
  if (burden.floor > 0) add_floor_layer(burden.floor, stress);
}

double added_stress_at(const Problem& problem, const InitialState& initial, const Burden& burden, double depth) {
  double stress = 0;
  double by_settlement = 0;
  AddedStress(problem, initial, {depth}).find(burden, {&stress, 1}, {&by_settlement, 1});
  return stress;
}

std::vector<double> depths_of_jumps(const Problem& problem) {
  std::vector<double> depths{problem.influence_depth};
  for (const Stage& stage : problem.stages) {
    if (stage.excavation) depths.push_back(*stage.excavation);
  }
  const double wide_floor = depths.size() > 1 ? depths.back() : 0;
  for (std::size_t i = 0; i <= fill_index(problem); ++i) {
    const Footprint& footprint = footprint_of(problem, i);
    const double base = i < problem.loads.size() ? std::max(problem.loads[i].depth, problem.loads[i].floor) : 0;
    if (footprint.covers(problem.position)) {
      depths.push_back(base);
    } else if (footprint.spread == Spread::two_to_one) {
      depths.push_back((i == fill_index(problem) ? wide_floor : base) +
                       depth_of_arrival(footprint, problem.position, problem.height()));
    }
  }
  return depths;
}

}  // namespace oedo
