#include "studies/forecast/futures.hpp"

#include "lab/percentile.hpp"

namespace oedo::studies {

Bounds bounds_of(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  const auto at = [&](double percent) {
    const double value = lab::percentile(values, percent);
    return std::isnan(value) && !values.empty() ? infinity : value;
  };
  return {at(5), at(50), at(95)};
}

std::vector<double> draw(const Track& track, const std::vector<double>& model, const ErrorSizes& sizes,
                         Random& random) {
  std::vector<double> truth = draw_truth(track, model, sizes, random);
  add_unforeseen(track, random, truth);
  return truth;
}

}  // namespace oedo::studies
