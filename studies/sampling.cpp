#include "studies/sampling.hpp"

#include <algorithm>

#include "models/constants.hpp"

namespace oedo::studies {

double Random::normal() {
  const double radius = std::sqrt(-2 * std::log1p(-uniform(0, 1)));
  return radius * std::cos(uniform(0, 2 * pi));
}

std::vector<double> stratified(std::size_t count, Random& random) {
  std::vector<double> fractions;
  for (std::size_t i = 0; i < count; ++i) {
    const double within = random.uniform(0, 1);
    fractions.push_back((static_cast<double>(i) + within) / static_cast<double>(count));
    std::swap(fractions[i], fractions[random.below(i + 1)]);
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
