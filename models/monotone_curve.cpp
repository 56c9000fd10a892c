#include "models/monotone_curve.hpp"

#include <algorithm>

namespace oedo {

MonotoneCurve::MonotoneCurve(std::vector<double> x, std::vector<double> y) : x_(std::move(x)), y_(std::move(y)) {
  const auto secant = [&](std::size_t i) { return (y_[i + 1] - y_[i]) / (x_[i + 1] - x_[i]); };
  slopes_.push_back(secant(0));
  for (std::size_t i = 1; i + 1 < x_.size(); ++i) {
    // A weighted harmonic mean of the secants on either side.
    const double weight = (1 + (x_[i + 1] - x_[i]) / (x_[i + 1] - x_[i - 1])) / 3;
    slopes_.push_back(secant(i - 1) * secant(i) > 0 ? 1 / (weight / secant(i - 1) + (1 - weight) / secant(i)) : 0);
  }
  slopes_.push_back(secant(x_.size() - 2));
}

MonotoneCurve MonotoneCurve::accurate(std::vector<double> x, std::vector<double> y) {
  MonotoneCurve curve(std::move(x), std::move(y));
  const std::vector<double>& xs = curve.x_;
  const auto secant = [&](std::size_t i, std::size_t j) { return (curve.y_[j] - curve.y_[i]) / (xs[j] - xs[i]); };
  const std::size_t count = std::min<std::size_t>(xs.size(), 5);
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const std::size_t first = std::min(i - std::min<std::size_t>(i, 2), xs.size() - count);
    double slope = 0;
    for (std::size_t j = first; j < first + count; ++j) {
      double weight = j == i ? 0 : secant(i, j);
      for (std::size_t k = first; k < first + count; ++k)
        weight *= k == i || k == j ? 1 : (xs[i] - xs[k]) / (xs[j] - xs[k]);
      slope += weight;
    }
    // Hyman's bound.
    const double least =
        std::min(i > 0 ? secant(i - 1, i) : secant(0, 1), i + 1 < xs.size() ? secant(i, i + 1) : secant(i - 1, i));
    curve.slopes_[i] = std::max(std::min(slope, 3 * least), 0.0);
  }
  return curve;
}

MonotoneCurve::Value MonotoneCurve::operator()(double x) const {
  if (!(x > x_.front())) return {y_.front() + slopes_.front() * (x - x_.front()), slopes_.front(), 0};
  if (x >= x_.back()) return {y_.back() + slopes_.back() * (x - x_.back()), slopes_.back(), 0};
  const auto i = static_cast<std::size_t>(std::upper_bound(x_.begin(), x_.end(), x) - x_.begin()) - 1;
  const double width = x_[i + 1] - x_[i];
  const double secant = (y_[i + 1] - y_[i]) / width;
  const double second = (3 * secant - 2 * slopes_[i] - slopes_[i + 1]) / width;
  const double third = (slopes_[i] + slopes_[i + 1] - 2 * secant) / (width * width);
  const double d = x - x_[i];
  return {y_[i] + d * (slopes_[i] + d * (second + d * third)), slopes_[i] + d * (2 * second + 3 * d * third),
          2 * second + 6 * d * third};
}

}  // namespace oedo
