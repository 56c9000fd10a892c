#pragma once

#include <cmath>

#include "report/page/figure.hpp"
#include "report/page/svg_text.hpp"

namespace oedo::report::svg {

/// Whether a value has a place on such an axis. The bounds leave room to take differences.
inline bool has_place(bool logarithmic, double value) {
  return std::abs(value) < 1e150 && (!logarithmic || value > 1e-150);
}

struct Tick {
  double value = 0;
  Words label{};  ///< A minor tick has none.
};

/// From the values of an axis to places in the drawing.
struct Scale {
  bool logarithmic = false;
  double low = 0;
  double high = 1;
  double low_place = 0;
  double high_place = 1;

  /// NaN for a value that has no place.
  [[nodiscard]] double place(double value) const;
  /// Round values whose labels do not touch, whether they stand side by side or one above another.
  [[nodiscard]] std::vector<Tick> ticks(bool side_by_side) const;
};

/// Shows all of these values that it can, and so much of their range beyond. Its places are yet to be set.
Scale scale_for(const Axis& axis, const std::vector<double>& values, double beyond = 0.05);

/// The least of 1, 2 or 5 times a power of ten that is at least this.
double round_step(double least);
/// The multiples of a round step from low to high.
std::vector<Tick> even_ticks(double low, double high, double step);

}  // namespace oedo::report::svg
