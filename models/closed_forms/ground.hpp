#pragma once

// Exact solutions for ground whose water changes, or which settles under its own weight.
namespace oedo::closed_form {

/// The excess pressure in a layer that is open at both faces, after that at its bottom has stepped from 0 to 1. `depth`
/// is over the whole thickness H, and the time factor cv t / H^2 is above zero.
double pressure_after_head_change(double depth, double time_factor);

/// Gibson's (1958) layer, which grows as h = m t on a sealed base: the excess pressure over the buoyant weight of the
/// layer. `height` is above the base, over h, and the time factor is m^2 t / cv.
double gibson_pressure(double height, double time_factor);

/// Its settlement, over that which its present weight would at last give.
double gibson_degree(double time_factor);

/// A soil placed at `void_ratio`, which follows e = coefficient (stress / 1 kPa)^exponent once that is less.
struct Slurry {
  double void_ratio = 0;
  double coefficient = 0;
  double exponent = 0;
  double solid_weight = 0;  ///< The buoyant unit weight of its solids [kN/m3].

  /// At rest under its own weight and a load.
  [[nodiscard]] double final_height(double height, double load) const;
};

}  // namespace oedo::closed_form
