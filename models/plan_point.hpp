#pragma once

#include <cmath>

namespace oedo {

/// A place in plan, or the way from one to another [m].
struct PlanPoint {
  double x = 0;
  double y = 0;

  friend PlanPoint operator+(PlanPoint a, PlanPoint b) { return {a.x + b.x, a.y + b.y}; }
  friend PlanPoint operator-(PlanPoint a, PlanPoint b) { return {a.x - b.x, a.y - b.y}; }
  friend PlanPoint operator*(double factor, PlanPoint a) { return {factor * a.x, factor * a.y}; }
  friend bool operator==(const PlanPoint&, const PlanPoint&) = default;

  [[nodiscard]] double length() const { return std::sqrt(x * x + y * y); }
  /// Anticlockwise, in radians.
  [[nodiscard]] PlanPoint turned(double angle) const {
    if (angle == 0) return *this;
    return {x * std::cos(angle) - y * std::sin(angle), x * std::sin(angle) + y * std::cos(angle)};
  }
};

inline double dot(PlanPoint a, PlanPoint b) {
  return a.x * b.x + a.y * b.y;
}

/// Positive if `b` points to the left of `a`.
inline double cross(PlanPoint a, PlanPoint b) {
  return a.x * b.y - a.y * b.x;
}

/// Places that are closer than this are the same [m].
inline constexpr double same_place = 1e-6;

}  // namespace oedo
