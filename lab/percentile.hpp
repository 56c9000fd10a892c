#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace oedo::lab {

/// Interpolated between the ordered values; NaN if there are none.
inline double percentile(std::vector<double> values, double percent) {
  if (values.empty()) return NAN;
  std::sort(values.begin(), values.end());
  const double place = percent / 100 * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], place - std::floor(place));
}

}  // namespace oedo::lab
