#pragma once

#include "solver/column/mesh.hpp"

// Hypothesis A's t_p: how long primary consolidation would take at each depth, if a wide load came at once. It follows
// from the soils and the drainage, and not from the stages. With m, k_v and k_h of linearise_soil(), the integral of
// the excess pressure over time, divided by the load, is the solution tau of a steady problem:
//     -d/dz (k_v d tau/dz) + 2 k_h tau / (r_e^2 mu) = m gamma_w
//     t_p = ln(100) tau + c_v (d tau/dz)^2
// The first term is exact where the pressure decays as one exponential, as beside a drain. The second stands in for it
// near an open face, where tau is zero. In a uniform layer the geometric mean of t_p is 1.82 H^2 / c_v.
namespace oedo::column {

/// For the cells of a mesh. The function is empty if no layer needs it, and refers to the arguments.
SoilPoints::PrimaryTimes primary_times(const Problem& problem, const InitialState& initial, const Mesh& mesh);

/// For any points, by interpolation in depth from a mesh of its own with so many `cells` in a segment.
SoilPoints::PrimaryTimes primary_times_at(const Problem& problem, const InitialState& initial,
                                          const std::vector<SoilPoints::Place>& places, std::size_t cells);

/// The geometric mean of t_p over the depth of each layer, under a wide load [kPa] and with any drain at work.
std::vector<double> mean_primary_times(const Problem& problem, double load);

}  // namespace oedo::column
