#pragma once

#include "solver/problem.hpp"

// The ground that one vertical of a site has.
namespace oedo {

/// Gives the problem the layers, the drains and the vacuum of this place. Outside the zones of the drains the vacuum is
/// removed from the stages, so a problem that has one must not be moved on from there.
void move_to(Problem& problem, PlanPoint position);

/// With no further verticals.
inline Problem main_vertical(Problem problem) {
  problem.survey = {};
  return problem;
}

bool is_in_drain_zone(const Problem& problem, PlanPoint position);

/// The thickness of each layer, by ordinary kriging with a linear variogram. It passes through each borehole, and is
/// linear between the boreholes of one straight line. It is kept within the least and the greatest that were found.
std::vector<double> interpolate_thicknesses(const std::vector<Borehole>& boreholes, PlanPoint position);

/// Why the settlement jumps on the way between two places, if it does.
std::optional<SettlementStep::Cause> step_between(const Problem& problem, PlanPoint one, PlanPoint other);

/// Whether the site is the same on both sides of its main vertical, along x.
bool has_symmetrical_trough(const Problem& problem);

/// The least and the greatest x and y of the loads, the drains and the boreholes. A long load counts for as far as the
/// ground is deep each way from the main vertical, which is always within them.
std::array<PlanPoint, 2> plan_bounds(const Problem& problem);

}  // namespace oedo
