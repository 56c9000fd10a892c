#include "models/unit_cell.hpp"

#include <cmath>

#include "models/constants.hpp"

namespace oedo {

double UnitCell::shape(double radius) const {
  return std::log(radius / drain_radius) - (square(radius) - square(drain_radius)) / (2 * square(outer_radius));
}

double UnitCell::mu() const {
  const double n2 = square(outer_radius / drain_radius);
  return n2 / (n2 - 1) * std::log(n2) / 2 - (3 * n2 - 1) / (4 * n2);
}

}  // namespace oedo
