#pragma once

#include <limits>
#include <numbers>

// Inside the program every quantity is in m, s and kPa (so force is in kN).
namespace oedo {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double ln10 = std::numbers::ln10;
inline constexpr double pi = std::numbers::pi;

inline constexpr double minute = 60;
inline constexpr double hour = 60 * minute;
inline constexpr double day = 24 * hour;
inline constexpr double year = 365.25 * day;

constexpr double square(double x) {
  return x * x;
}

}  // namespace oedo
