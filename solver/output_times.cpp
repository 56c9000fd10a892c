#include "solver/output_times.hpp"

#include <array>
#include <cmath>

#include "models/constants.hpp"

namespace oedo {
namespace {

/// Renard's preferred numbers: twenty round steps to a decade.
constexpr std::array<double, 20> preferred{1,    1.12, 1.25, 1.4, 1.6, 1.8, 2,   2.24, 2.5, 2.8,
                                           3.15, 3.55, 4,    4.5, 5,   5.6, 6.3, 7.1,  8,   9};

/// The largest of 1, 2, 5, 10, 20, ... and their tenths that is not above `x`.
double round_down(double x) {
  x *= 1 + 1e-12;
  const double decade = std::pow(10, std::floor(std::log10(x)));
  if (x >= 5 * decade) return 5 * decade;
  return x >= 2 * decade ? 2 * decade : decade;
}

}  // namespace

double next_round_time(double time, bool close) {
  constexpr std::array<double, 6> units{1, minute, hour, day, year, infinity};
  std::size_t unit = 0;
  while (time >= units[unit + 1] * (1 - 1e-12)) ++unit;
  const double count = time / units[unit];
  const double spacing = round_down(count / 5);
  const double next = close ? (std::floor(count / spacing + 1e-9) + 1) * spacing : round_down(2.6 * round_down(count));
  // 50 s and 50 min are too close to the next unit to be worth a stop.
  return next * units[unit] > (close ? 1 : 0.8) * units[unit + 1] ? units[unit + 1] : next * units[unit];
}

std::vector<double> row_times(double first, double duration, std::size_t even_rows) {
  const double spacing = round_down(duration / static_cast<double>(even_rows));
  const double end = duration * (1 - 1e-6);
  std::vector<double> times;
  const double first_decade = std::floor(std::log10(first));
  for (std::size_t i = 0;; ++i) {
    const std::size_t decades = i / preferred.size();
    const double time = preferred[i % preferred.size()] * std::pow(10, first_decade + static_cast<double>(decades));
    if (time >= 8 * spacing * (1 - 1e-6) || time >= end) break;  // From here a log step is longer than the spacing.
    if (time >= first) times.push_back(time);
  }
  for (int i = 8; i * spacing < end; ++i) times.push_back(i * spacing);
  return times;
}

}  // namespace oedo
