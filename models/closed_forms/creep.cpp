#include "models/closed_forms/creep.hpp"

#include <cmath>

namespace oedo::closed_form {

double DrainedIsotache::compression(double stress_ratio, double time) const {
  const double speed = std::pow(stress_ratio / ocr, (cc - cr) / calpha);
  return cr * std::log10(stress_ratio) + calpha * std::log10(1 + speed * time / reference_time);
}

}  // namespace oedo::closed_form
