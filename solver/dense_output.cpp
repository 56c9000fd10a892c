#include "solver/dense_output.hpp"

#include <algorithm>

namespace oedo {

void DenseOutput::add(const Step& step, std::span<const double> values) {
  steps_.push_back(step);
  values_.insert(values_.end(), values.begin(), values.end());
}

void DenseOutput::clear() {
  steps_.clear();
  values_.clear();
}

/// Lagrange's formula on differences from the latest step, so that a constant stays exactly constant.
void DenseOutput::interpolate(double time, std::span<double> found) const {
  const auto after = std::ranges::lower_bound(steps_.begin(), steps_.end() - 1, time, {}, &Step::time);
  const auto last = static_cast<std::size_t>(after - steps_.begin());
  const std::span<const double> latest = values(last);
  std::ranges::copy(latest, found.begin());
  if (time >= after->time) return;
  const double tick = after->clock.tick(time);
  const std::size_t first = last - after->order;
  for (std::size_t j = first; j < last; ++j) {
    double weight = 1;
    for (std::size_t k = first; k <= last; ++k) {
      if (k != j) weight *= (tick - steps_[k].tick) / (steps_[j].tick - steps_[k].tick);
    }
    for (std::size_t i = 0; i < width_; ++i) found[i] += weight * (values(j)[i] - latest[i]);
  }
}

DenseOutput DenseOutput::only(std::size_t which, double factor) const {
  DenseOutput narrow(1);
  narrow.steps_ = steps_;
  for (std::size_t step = 0; step < steps_.size(); ++step) narrow.values_.push_back(factor * values(step)[which]);
  return narrow;
}

double DenseOutput::operator()(double time) const {
  double found = 0;
  interpolate(time, {&found, 1});
  return found;
}

}  // namespace oedo
