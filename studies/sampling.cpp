#include "studies/sampling.hpp"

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

}  // namespace oedo::studies
