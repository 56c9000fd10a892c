#pragma once

namespace oedo::closed_form {

/// An isotache soil that drains at once.
struct DrainedIsotache {
  double cc;
  double cr;
  double calpha;
  double reference_time;  ///< [s]
  double ocr;

  /// e0 - e at `time` after the effective stress was multiplied by `stress_ratio`.
  [[nodiscard]] double compression(double stress_ratio, double time) const;
};

}  // namespace oedo::closed_form
