#pragma once

#include "models/permeability_law.hpp"
#include "models/solid/soil.hpp"

// Biot's equations at one point, in the radius r and the depth z that the point had at the start.
namespace oedo::solid {

/// What the equations depend on at a point: displacements outward and downward, and the excess pressure.
namespace local {
enum : std::size_t {
  outward_by_r,
  outward_by_z,
  downward_by_r,
  downward_by_z,
  outward_over_r,
  downward,
  pressure,
  pressure_by_r,
  pressure_by_z,
  count
};
}  // namespace local
using Local = std::array<double, local::count>;

/// All that is known of a point at one time. It is made of numbers alone, so that it can be interpolated like any
/// array.
struct Particle {
  State soil{};
  Local local{};
  double compression = 0;  ///< The loss of volume, over the initial volume.
  double mobilised = 0;    ///< The share of the wall's friction that acts, from -1 to 1.
  double drag = 0;         ///< The upward force of the wall, per volume.
};

/// What does not change at a point.
struct Place {
  Material material;
  double void_ratio = 0;
  const permeability::Law* vertical = nullptr;
  const permeability::Law* horizontal = nullptr;
  double resistance = 1;  ///< To horizontal flow, in a smear zone.
  double softness = 1;
  double wall_friction = 0;  ///< The coefficient, times the area of wall for which the point stands over its volume.
  std::array<double, 2> cell_size{};  ///< In r and z; or zero in a direction in which nothing drains.
};

struct Conditions {
  bool finite = true;  ///< Or else the geometry stays as it was.
  double rate_factor = 0;
  double log_rate_factor = 0;
  double water_unit_weight = 0;
  double slip = 0;  ///< Along the wall, that brings all its friction into play.
};

/// The weak form is the integral over the initial volume of each term times the same quantity of the test function. It
/// is the change of the forces from the start, and the water that is unaccounted for in the step.
struct Balance {
  Local terms{};
  std::array<Local, local::count> tangent{};  ///< [i][j] is the derivative of term i by quantity j.
};

/// Brings `now` up to date with its `local`, at the end of an implicit step.
///
/// After a load step, pressures that are linear in a cell would overshoot beside a drained face, since their storage
/// spreads over the cell. A term mv h² / 6 times the change of the gradient lumps it at the nodes, which is exact in
/// one dimension, keeps the water, and errs at the same second order as they do. `storage` is that mv.
Balance balance(const Place& place, const Conditions& conditions, double storage, const Particle& base,
                const Particle& previous, Particle& now);

}  // namespace oedo::solid
