#pragma once

#include <array>
#include <cstddef>

#include "solver/discretisation.hpp"

namespace oedo {

/// Backward differentiation formulas of any order up to five, on steps of any size.
/// Keeps the polynomial through the latest states, as Newton's divided differences.
class Bdf {
 public:
  static constexpr std::size_t max_order = 5;

  explicit Bdf(std::size_t size) : size_(size), stride_((size + 7) / 8 * 8), differences_(max_points * stride_) {}

  /// Forgets the past.
  void restart(double time, ConstValues state);

  /// Extrapolates to `time`, and returns the factor for which the derivative there is factor * (state - base).
  double predict(double time, std::size_t order, Values predicted, Values base) const;

  /// The local error of that step is this times (state - predicted). Needs order + 1 points.
  [[nodiscard]] double error_factor(double time, std::size_t order) const;

  void accept(double time, ConstValues state);

  /// Had the last step been of this order, its local error would have been past_error_factor(order) times
  /// difference(order + 1). Needs order + 2 points.
  [[nodiscard]] double past_error_factor(std::size_t order) const;
  [[nodiscard]] ConstValues difference(std::size_t degree) const { return {&differences_[degree * stride_], size_}; }

  void interpolate(double time, std::size_t order, Values state) const;

  [[nodiscard]] std::size_t points() const { return points_; }
  [[nodiscard]] double time() const { return times_[0]; }
  [[nodiscard]] ConstValues state() const { return difference(0); }

 private:
  static constexpr std::size_t max_points = max_order + 2;
  [[nodiscard]] double leading_factor(double time, std::size_t first, std::size_t order) const;

  std::size_t size_;
  std::size_t stride_;  ///< Starts each row on a cache line.
  std::size_t points_ = 0;
  std::array<double, max_points> times_{};  ///< The latest first.
  Array differences_;
};

}  // namespace oedo
