#include "solver/bdf.hpp"

#include <algorithm>

#include "models/vectorise.hpp"

namespace oedo {
namespace {

using Weights = std::array<double, Bdf::max_order + 1>;

Weights newton_basis(double time, ConstValues times, std::size_t terms) {
  Weights weights{1};
  for (std::size_t j = 1; j < terms; ++j) weights[j] = weights[j - 1] * (time - times[j - 1]);
  return weights;
}

// These loops have a fixed depth, with zeros for the rows not in use, so that each value passes through memory once.

/// out = the sum of weights[j] times row j.
OEDO_VECTORISED void combine(const double* rows, std::size_t stride, const Weights weights, Values out) {
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < out.size(); ++i) {
    double sum = 0;
    for (std::size_t j = 0; j < weights.size(); ++j) sum += weights[j] * rows[j * stride + i];
    out[i] = sum;
  }
}

/// Two such sums in one pass.
OEDO_VECTORISED void combine(const double* rows, std::size_t stride, const std::array<Weights, 2> weights, Values first,
                             Values second) {
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < first.size(); ++i) {
    std::array<double, 2> sums{};
    for (std::size_t j = 0; j < weights[0].size(); ++j) {
      sums[0] += weights[0][j] * rows[j * stride + i];
      sums[1] += weights[1][j] * rows[j * stride + i];
    }
    first[i] = sums[0];
    second[i] = sums[1];
  }
}

/// Puts a new first point in a table of divided differences. Row j of the old table gives row j + 1 of the new.
OEDO_VECTORISED void push_point(ConstValues state, const Weights inverse_gaps, double* rows, std::size_t stride) {
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < state.size(); ++i) {
    double value = state[i];
    for (std::size_t j = 0; j < inverse_gaps.size(); ++j) {
      const double next = (value - rows[j * stride + i]) * inverse_gaps[j];
      rows[j * stride + i] = value;
      value = next;
    }
    rows[inverse_gaps.size() * stride + i] = value;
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
  Weights weights{};
  double value = 1;
  double slope = 0;
  for (std::size_t j = 0; j < order; ++j) {
    weights[j] = value - slope / factor;
    slope = slope * (time - times_[j]) + value;
    value *= time - times_[j];
  }
  // In the base, the weight of row `order` is zero.
  combine(differences_.data(), stride_, {newton_basis(time, times_, std::min(order + 1, points_)), weights}, predicted,
          base);
  return factor;
}

double Bdf::error_factor(double time, std::size_t order) const {
  return 1 / ((time - times_[order]) * leading_factor(time, 0, order));
}

void Bdf::accept(double time, ConstValues state) {
  points_ = std::min(points_ + 1, max_points);
  Weights inverse_gaps{};
  for (std::size_t j = 0; j + 1 < points_; ++j) inverse_gaps[j] = 1 / (time - times_[j]);
  push_point(state, inverse_gaps, differences_.data(), stride_);
  std::copy_backward(times_.begin(), times_.end() - 1, times_.end());
  times_[0] = time;
}

double Bdf::past_error_factor(std::size_t order) const {
  double product = 1;
  for (std::size_t j = 1; j <= order; ++j) product *= times_[0] - times_[j];
  return product / leading_factor(times_[0], 1, order);
}

void Bdf::interpolate(double time, std::size_t order, Values state) const {
  combine(differences_.data(), stride_, newton_basis(time, times_, std::min(order + 1, points_)), state);
}

}  // namespace oedo
