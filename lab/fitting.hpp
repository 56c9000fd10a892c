#pragma once

#include <span>

#include "lab/test.hpp"

// Straight lines through noisy readings.
namespace oedo::lab {

using Numbers = std::span<const double>;

struct Line {
  double intercept = NAN;
  double slope = NAN;
  [[nodiscard]] double operator()(double x) const { return intercept + slope * x; }
  /// The x at which two lines meet.
  [[nodiscard]] double meets(const Line& other) const { return (other.intercept - intercept) / (slope - other.slope); }
};

/// By least squares; NaN if x does not vary.
Line fit_line(Numbers x, Numbers y);

/// NaN if there are none.
double median(Series values);

/// The standard deviation of the readings about a smooth curve, with their rounding.
double noise(Numbers x, Numbers y);

/// Lines through any run of the readings, each in constant time.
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
  struct Sums {
    long double x = 0, y = 0, xx = 0, xy = 0, yy = 0;
  };
  Numbers x_;
  double origin_;
  std::vector<Sums> sums_;
};

template <class Function>
Series mapped(Numbers values, Function function) {
  Series result;
  result.reserve(values.size());
  for (const double value : values) result.push_back(function(value));
  return result;
}

}  // namespace oedo::lab
