#pragma once

namespace oedo {

/// The cylinder of soil that one drain serves. Lengths are in m.
struct UnitCell {
  double drain_radius = 0;  ///< Zero if the soil drains outward, to its rim.
  double outer_radius = 0;
  double smear_radius = drain_radius;
  double smear_ratio = 1;     ///< Undisturbed over smeared horizontal permeability.
  double smear_softness = 1;  ///< Smeared over undisturbed compressibility; in free strain only.

  [[nodiscard]] bool drains_at_rim() const { return drain_radius == 0; }
  [[nodiscard]] double soil_area() const;

  /// Under equal strain the excess pressure varies with radius in proportion to this shape, which is zero at the drain.
  [[nodiscard]] double shape(double radius) const;

  /// The mean of shape() over the soil: Barron's F(n), or Hansbo's full expression with smear.
  /// Water leaves at 2 kh u / (gamma_w re^2 mu) per unit volume.
  [[nodiscard]] double mu() const;
};

}  // namespace oedo
