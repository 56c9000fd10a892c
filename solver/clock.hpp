#pragma once

#include <cmath>

namespace oedo {

/// Maps time into a stage to the variable in which steps are taken.
///
/// Under a constant load, settlement goes as the root of time and then as its logarithm. Both are far closer to
/// polynomials in log time than in time, so such a phase is stepped in ln(1 + (t - start) / scale). A steady rate of
/// loading gives whole powers of root time, so such a phase is stepped in 2 sqrt(1 + (t - start) / scale) - 2.
struct Clock {
  double start = 0;  ///< [s]
  double scale = 1;  ///< [s]
  bool logarithmic = false;

  [[nodiscard]] double tick(double time) const {
    const double x = (time - start) / scale;
    return logarithmic ? std::log1p(x) : 2 * x / (1 + std::sqrt(1 + x));
  }
  [[nodiscard]] double time(double tick) const {
    return start + scale * (logarithmic ? std::expm1(tick) : tick * (1 + tick / 4));
  }
  [[nodiscard]] double seconds_per_tick(double time) const {
    return logarithmic ? scale + (time - start) : std::sqrt(scale * (scale + (time - start)));
  }
};

}  // namespace oedo
