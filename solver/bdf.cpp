#include "solver/bdf.hpp"

#include <algorithm>

#include "models/vectorise.hpp"

namespace oedo {
namespace {

/// out = the sum of weights[j] times row j of `rows`.
OEDO_VECTORISED void combine(const double* rows, ConstValues weights, Values out) {
  const std::size_t size = out.size();
  std::copy_n(rows, size, out.begin());  // The first weight is always 1.
  for (std::size_t j = 1; j < weights.size(); ++j) {
    const double weight = weights[j];
    const double* row = rows + j * size;
    OEDO_INDEPENDENT
    for (std::size_t i = 0; i < size; ++i) out[i] += weight * row[i];
  }
}

/// Puts a new first point in a table of divided differences. Row j of the old table gives row j + 1 of the new.
OEDO_VECTORISED void push_point(ConstValues state, ConstValues inverse_gaps, double* rows) {
  const std::size_t size = state.size();
  double* carried = rows + inverse_gaps.size() * size;  // The last row, which is not read.
  std::copy(state.begin(), state.end(), carried);
  for (std::size_t j = 0; j < inverse_gaps.size(); ++j) {
    const double inverse_gap = inverse_gaps[j];
    double* row = rows + j * size;
    OEDO_INDEPENDENT
    for (std::size_t i = 0; i < size; ++i) {
      const double value = carried[i];
      carried[i] = (value - row[i]) * inverse_gap;
      row[i] = value;
    }
  }
}

}  // namespace

void Bdf::restart(double time, ConstValues state) {
  points_ = 0;
  accept(time, state);
}

double Bdf::leading_factor(double time, std::size_t first, std::size_t order) const {
  double factor = 0;
  for (std::size_t j = first; j < first + order; ++j) factor += 1 / (time - times_[j]);
  return factor;
}

double Bdf::predict(double time, std::size_t order, Values predicted, Values base) const {
  // With p the predicting polynomial, the formula is y' = p' + factor (y - p), so base = p - p' / factor.
  const double factor = leading_factor(time, 0, order);
  std::array<double, max_points> weights{};
  double value = 1;
  double slope = 0;
  for (std::size_t j = 0; j < order; ++j) {
    weights[j] = value - slope / factor;
    slope = slope * (time - times_[j]) + value;
    value *= time - times_[j];
  }
  combine(differences_.data(), {weights.data(), order}, base);  // The weight of row `order` is zero.
  interpolate(time, order, predicted);
  return factor;
}

double Bdf::error_factor(double time, std::size_t order) const {
  return 1 / ((time - times_[order]) * leading_factor(time, 0, order));
}

void Bdf::accept(double time, ConstValues state) {
  points_ = std::min(points_ + 1, max_points);
  std::array<double, max_points> inverse_gaps{};
  for (std::size_t j = 0; j + 1 < points_; ++j) inverse_gaps[j] = 1 / (time - times_[j]);
  push_point(state, {inverse_gaps.data(), points_ - 1}, differences_.data());
  std::copy_backward(times_.begin(), times_.end() - 1, times_.end());
  times_[0] = time;
}

double Bdf::past_error_factor(std::size_t order) const {
  double product = 1;
  for (std::size_t j = 1; j <= order; ++j) product *= times_[0] - times_[j];
  return product / leading_factor(times_[0], 1, order);
}

void Bdf::interpolate(double time, std::size_t order, Values state) const {
  const std::size_t terms = std::min(order + 1, points_);
  std::array<double, max_points> weights{1};
  for (std::size_t j = 1; j < terms; ++j) weights[j] = weights[j - 1] * (time - times_[j - 1]);
  combine(differences_.data(), {weights.data(), terms}, state);
}

}  // namespace oedo
