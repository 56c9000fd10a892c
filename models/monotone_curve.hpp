#pragma once

#include <vector>

namespace oedo {

/// A smooth curve through points that never overshoots them (Fritsch and Butland's cubic), continued straight at both
/// ends. Boost has the same interpolant, but not its second derivative, which an exact tangent needs.
class MonotoneCurve {
 public:
  struct Value {
    double value = 0;
    double slope = 0;
    double curvature = 0;
  };

  /// At least two points, with x rising.
  MonotoneCurve(std::vector<double> x, std::vector<double> y);

  /// For values that never fall. Its slopes come from five points where that does not overshoot, which follows a smooth
  /// curve through sparse points several times more closely.
  static MonotoneCurve accurate(std::vector<double> x, std::vector<double> y);

  [[nodiscard]] Value operator()(double x) const;

 private:
  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> slopes_;
};

}  // namespace oedo
