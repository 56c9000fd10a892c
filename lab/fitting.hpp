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

/// The readings or points first to last.
struct Stretch {
  std::size_t first = 0;
  std::size_t last = 0;
};

/// `part` is a Stretch, or anything else with a first and a last.
template <class Part = Stretch>
Numbers slice(Numbers values, const Part& part) {
  return values.subspan(part.first, part.last + 1 - part.first);
}

inline double median(Numbers values, Stretch part) {
  return median(Series(&values[part.first], &values[part.last] + 1));
}

/// How many of these rising values are below this one.
inline std::size_t count_below(Numbers rising, double value) {
  return static_cast<std::size_t>(std::lower_bound(rising.begin(), rising.end(), value) - rising.begin());
}

/// The greatest less the least.
inline double extent(Numbers values) {
  return std::ranges::max(values) - std::ranges::min(values);
}

/// By least squares; NaN if x does not vary.
Line fit_line(Numbers x, Numbers y);
inline Line fit_line(Numbers x, Numbers y, Stretch part) {
  return fit_line(slice(x, part), slice(y, part));
}

/// The standard deviation of readings about a smooth curve. The readings must outlive it.
class Noise {
 public:
  Noise(Numbers x, Numbers y);
  /// With their rounding. A step of more than `coarsest` of their range is taken for a true change, as of a load.
  [[nodiscard]] double usual(double coarsest = 0.01) const;
  /// From the worst hundredth of many readings. A steady gauge that gains nearly a whole number of divisions between
  /// readings shows its rounding only in those.
  [[nodiscard]] double rare() const;

 private:
  Numbers y_;
  Series residuals_;  ///< How far each sampled reading lies from the line through its neighbours.
  std::size_t count_ = 2;
  std::size_t repeats_ = 0;
};

inline double noise(Numbers x, Numbers y) {
  return Noise(x, y).usual();
}

/// Lines through any run of the readings, each in constant time. The readings must outlive it.
class RunningFit {
 public:
  RunningFit(Numbers x, Numbers y);

  struct Fit {
    double value = NAN;  ///< At the reading asked for.
    double slope = NAN;
    double variance = NAN;  ///< Of the readings about the line.
    double spread = NAN;    ///< The sum of the squares of x about its mean.
    /// With x counted from the reading asked for.
    [[nodiscard]] Line line() const { return {value, slope}; }
  };
  [[nodiscard]] Fit over(std::size_t first, std::size_t last, std::size_t at) const;
  /// The sum of the squares of the residuals.
  [[nodiscard]] double squares(std::size_t first, std::size_t last) const {
    return over(first, last, first).variance * static_cast<double>(last + 1 - first);
  }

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

/// Straight pieces that join at the points (x, y).
struct Polyline {
  Series x{};
  Series y{};
};

/// As few pieces as follow the readings to within their noise, or to 0.01 % of their range, placed by least squares.
/// There must be two readings, and x must rise.
Polyline fit_polyline(Numbers x, Numbers y, std::size_t most_pieces);

}  // namespace oedo::lab
