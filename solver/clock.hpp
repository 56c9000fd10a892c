#pragma once

#include <cmath>

namespace oedo {

/// Maps time into a stage to the variable in which steps are taken.
///
/// Under a constant load, settlement goes as the root of time and then as its logarithm. Both are far closer to
/// polynomials in log time than in time, so such a phase is stepped in ln(1 + (t - start) / scale).
struct Clock {
  double start = 0;  ///< [s]
  double scale = 1;  ///< [s]
  bool logarithmic = false;

  [[nodiscard]] double tick(double time) const {
    return logarithmic ? std::log1p((time - start) / scale) : (time - start) / scale;
  }
  [[nodiscard]] double time(double tick) const { return start + scale * (logarithmic ? std::expm1(tick) : tick); }
  [[nodiscard]] double seconds_per_tick(double time) const { return logarithmic ? scale + (time - start) : scale; }
};

}  // namespace oedo
