#pragma once

#include "lab/percentile.hpp"
#include "lab/test.hpp"

// Straight lines through noisy readings.
namespace oedo::lab {

struct Line {
  double intercept = NAN;
  double slope = NAN;
  [[nodiscard]] double operator()(double x) const { return intercept + slope * x; }
  /// The x at which two lines meet.
  [[nodiscard]] double meets(const Line& other) const { return (other.intercept - intercept) / (slope - other.slope); }
};

/// By least squares; NaN if x does not vary.
Line fit_line(Numbers x, Numbers y);

/// The standard deviation of the readings about a smooth curve, with their rounding. A step of more than `coarsest` of
/// their range is taken for a true change, as that of a load is.
double noise(Numbers x, Numbers y, double coarsest = 0.01);

/// The same standard deviation from the worst hundredth of many readings. A steady gauge that gains nearly a whole
/// number of divisions between readings shows its rounding only in those.
double rare_noise(Numbers x, Numbers y);

/// Lines through any run of the readings, each in constant time. The readings must outlive it.
class RunningFit {
 public:
  RunningFit(Numbers x, Numbers y);

  struct Fit {
    double value = NAN;  ///< At the reading asked for.
    double slope = NAN;
    double variance = NAN;  ///< Of the readings about the line.
    double spread = NAN;    ///< The sum of the squares of x about its mean.
  };
  [[nodiscard]] Fit over(std::size_t first, std::size_t last, std::size_t at) const;

 private:
  template <class Number>
  struct Sums {
    Number x = 0, y = 0, xx = 0, xy = 0, yy = 0;
  };
  /// Of the readings from `first` up to `end`, counted from the first of them.
  [[nodiscard]] Sums<double> short_sums(std::size_t first, std::size_t end) const;
  /// Adds the same, counted from the very first reading.
  void add(std::size_t first, std::size_t end, Sums<long double>& sums) const;
  template <class Number>
  [[nodiscard]] Fit line(const Sums<Number>& sums, Number count, std::size_t origin, std::size_t at) const;

  static constexpr std::size_t block = 16;
  Numbers x_;
  Numbers y_;
  std::vector<Sums<long double>> before_;  ///< Each block.
};

template <class Function>
Series mapped(Numbers values, Function function) {
  Series result;
  result.reserve(values.size());
  for (const double value : values) result.push_back(function(value));
  return result;
}

}  // namespace oedo::lab
