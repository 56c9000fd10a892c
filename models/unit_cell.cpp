#include "models/unit_cell.hpp"

#include <algorithm>
#include <cmath>

#include "models/constants.hpp"

namespace oedo {

double UnitCell::soil_area() const {
  return pi * (square(outer_radius) - square(drain_radius));
}

double UnitCell::shape(double radius) const {
  if (drains_at_rim()) return (1 - square(radius / outer_radius)) / 2;
  const auto ideal = [&](double r) {
    return std::log(r / drain_radius) - (square(r) - square(drain_radius)) / (2 * square(outer_radius));
  };
  return ideal(radius) + (smear_ratio - 1) * ideal(std::min(radius, smear_radius));
}

double UnitCell::mu() const {
  if (drains_at_rim()) return 0.25;
  // By parts, the mean is the integral of (1 - x^2)^2 / x, with x = r / re, weighted by the resistance of each zone.
  const auto integral = [&](double r) {
    const double x2 = square(r / outer_radius);
    return std::log(x2) / 2 - x2 + square(x2) / 4;
  };
  const double smeared = integral(smear_radius) - integral(drain_radius);
  return (smear_ratio * smeared + integral(outer_radius) - integral(smear_radius)) /
         (1 - square(drain_radius / outer_radius));
}

}  // namespace oedo
