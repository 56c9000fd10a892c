#pragma once

#include <span>
#include <vector>

#include "solver/clock.hpp"

namespace oedo {

/// Some numbers at the steps of one stage, and between those by the polynomials that the steps were taken with.
class DenseOutput {
 public:
  struct Step {
    double time;  ///< Into the stage.
    double tick;
    Clock clock;
    std::size_t order;  ///< Of the polynomial through this and earlier steps; zero at the start of a phase.
  };

  explicit DenseOutput(std::size_t width) : width_(width) {}

  void add(const Step& step, std::span<const double> values);
  void clear();

  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] std::span<const double> values(std::size_t step) const { return {&values_[step * width_], width_}; }
  /// Past the last step they stay as they are.
  void interpolate(double time, std::span<double> found) const;

  /// One of the numbers alone, times a factor.
  [[nodiscard]] DenseOutput only(std::size_t which, double factor) const;
  /// Of an output that has one number.
  [[nodiscard]] double operator()(double time) const;

 private:
  std::size_t width_;
  std::vector<Step> steps_;
  std::vector<double> values_;
};

}  // namespace oedo
