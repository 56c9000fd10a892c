#include "lab/fitting.hpp"

#include <algorithm>

#include "models/constants.hpp"

namespace oedo::lab {

Line fit_line(Numbers x, Numbers y) {
  if (x.size() < 2) return {};
  const RunningFit::Fit fit = RunningFit(x, y).over(0, x.size() - 1, 0);
  return {fit.value - fit.slope * x[0], fit.slope};
}

double median(Series values) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) return NAN;
  const auto middle = values.begin() + static_cast<long>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

double noise(Numbers x, Numbers y) {
  if (y.empty()) return 0;
  // How far each reading lies from the line through its neighbours. The median passes over corners and spikes.
  Series misses;
  double least_change = infinity;
  std::size_t repeats = 0;
  for (std::size_t i = 1; i + 1 < y.size(); ++i) {
    if (y[i] == y[i - 1]) ++repeats;
    if (y[i] != y[i - 1]) least_change = std::min(least_change, std::abs(y[i] - y[i - 1]));
    if (x[i + 1] > x[i - 1])
      misses.push_back(std::abs(y[i] - std::lerp(y[i - 1], y[i + 1], (x[i] - x[i - 1]) / (x[i + 1] - x[i - 1]))));
  }
  const double scatter = misses.size() < 8 ? 0 : 1.21 * median(misses);
  // A reading that mostly repeats shows only its rounding. Even so, no gauge has a step of 1 % of its range, and its
  // step comes again and again, as the least of a series of loads does not.
  const auto [low, high] = std::minmax_element(y.begin(), y.end());
  std::size_t least_changes = 0;
  for (std::size_t i = 1; i < y.size(); ++i)
    least_changes += y[i] != y[i - 1] && std::abs(y[i] - y[i - 1]) < 1.5 * least_change ? 1 : 0;
  const bool rounded = repeats > y.size() / 4 && least_change < 0.01 * (*high - *low) && least_changes > 4;
  return std::max(scatter, rounded ? least_change / std::sqrt(12) : 0);
}

RunningFit::RunningFit(Numbers x, Numbers y) : x_(x), origin_(y.front()), sums_(1) {
  sums_.reserve(x.size() + 1);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const long double a = x[i] - x[0];
    const long double b = y[i] - origin_;
    const Sums& last = sums_.back();
    sums_.push_back({last.x + a, last.y + b, last.xx + a * a, last.xy + a * b, last.yy + b * b});
  }
}

RunningFit::Fit RunningFit::over(std::size_t first, std::size_t last, std::size_t at) const {
  const Sums& low = sums_[first];
  const Sums& high = sums_[last + 1];
  const auto count = static_cast<long double>(last + 1 - first);
  const long double x = (high.x - low.x) / count;
  const long double y = (high.y - low.y) / count;
  const long double xx = high.xx - low.xx - count * x * x;
  const long double xy = high.xy - low.xy - count * x * y;
  if (!(xx > 0) || x_[last] == x_[first]) return {};
  const long double slope = xy / xx;
  return {static_cast<double>(origin_ + y + slope * (x_[at] - x_[0] - x)), static_cast<double>(slope),
          static_cast<double>((high.yy - low.yy - count * y * y - slope * xy) / count), static_cast<double>(xx)};
}

}  // namespace oedo::lab
