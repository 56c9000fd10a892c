#pragma once

#include <limits>
#include <numbers>

// Inside the program every quantity is in m, s and kPa (so force is in kN).
namespace oedo {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double ln10 = std::numbers::ln10;
inline constexpr double pi = std::numbers::pi;

/// [m/s2], and so the unit weight of a density of 1 Mg/m3 [kN/m3].
inline constexpr double standard_gravity = 9.80665;

inline constexpr double minute = 60;
inline constexpr double hour = 60 * minute;
inline constexpr double day = 24 * hour;
inline constexpr double year = 365.25 * day;

constexpr double square(double x) {
  return x * x;
}

}  // namespace oedo
