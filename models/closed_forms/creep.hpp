#pragma once

#include <cmath>

namespace oedo::closed_form {

/// An isotache soil that drains at once.
struct DrainedIsotache {
  double cc;
  double cr;
  double calpha;
  double reference_time;  ///< [s]
  double ocr;

  /// e0 - e at `time` after the effective stress was multiplied by `stress_ratio`.
  [[nodiscard]] double compression(double stress_ratio, double time) const {
    const double speed = std::pow(stress_ratio / ocr, (cc - cr) / calpha);
    return cr * std::log10(stress_ratio) + calpha * std::log10(1 + speed * time / reference_time);
  }
};

}  // namespace oedo::closed_form
