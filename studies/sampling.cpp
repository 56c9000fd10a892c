#include "studies/sampling.hpp"

#include <algorithm>
#include <cmath>

namespace oedo::studies {

std::vector<double> stratified(std::size_t count, std::mt19937_64& random) {
  std::vector<double> fractions;
  for (std::size_t i = 0; i < count; ++i) {
    const double within = std::ldexp(static_cast<double>(random() >> 11), -53);
    fractions.push_back((static_cast<double>(i) + within) / static_cast<double>(count));
    std::swap(fractions[i], fractions[random() % (i + 1)]);
  }
  return fractions;
}

double percentile(std::vector<double> values, double percent) {
  if (values.empty()) return NAN;
  std::sort(values.begin(), values.end());
  const double place = percent / 100 * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], place - std::floor(place));
}

}  // namespace oedo::studies
