#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace oedo::lab {

/// Douglas and Peucker's simplification of a line. `kept` has the rising indices of the points that must stay, among
/// them both ends. Each segment is split at its furthest point for as long as distance(first, i, last) exceeds the
/// tolerance or is NaN. Coarse splits come first, so that a line that is limited to `most` points keeps its shape.
template <class Distance>
std::vector<std::size_t> douglas_peucker(std::vector<std::size_t> kept, double tolerance, const Distance& distance,
                                         std::size_t most = SIZE_MAX) {
  std::vector<std::pair<std::size_t, std::size_t>> segments;
  for (std::size_t n = 1; n < kept.size(); ++n) segments.emplace_back(kept[n - 1], kept[n]);
  for (std::size_t next = 0; next < segments.size() && kept.size() < most; ++next) {
    const auto [first, last] = segments[next];
    std::pair<double, std::size_t> furthest{tolerance, first};
    for (std::size_t i = first + 1; i < last && !std::isnan(furthest.first); ++i) {
      if (const double own = distance(first, i, last); !(own <= furthest.first)) furthest = {own, i};
    }
    if (furthest.second == first) continue;
    kept.push_back(furthest.second);
    segments.insert(segments.end(), {{first, kept.back()}, {kept.back(), last}});
  }
  std::sort(kept.begin(), kept.end());
  return kept;
}

}  // namespace oedo::lab
