#pragma once

#include <cmath>

namespace oedo {

/// To which laboratories correct their results [°C].
inline constexpr double standard_temperature = 20;

/// By which k and cv are multiplied when the water goes from one temperature to another [°C]. They are inversely
/// proportional to its viscosity, which follows Vogel's equation within 0.5 % from 0 to 60 °C.
inline double temperature_factor(double from, double to) {
  const auto log_viscosity = [](double celsius) { return 507.88 / (celsius + 123.85); };
  return std::exp(log_viscosity(from) - log_viscosity(to));
}

}  // namespace oedo
