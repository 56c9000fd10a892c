#include <cmath>

#include "lab/douglas_peucker.hpp"
#include "report/run/run_figures.hpp"

namespace oedo::report {
namespace {

constexpr std::size_t least_points = 100;
/// As a share of a line's own extent: a tenth of a pixel, before zooming.
constexpr double unseen = 2e-4;

/// As they are drawn, over an extent of 1.
std::vector<double> places(std::vector<double> values, const Axis& axis) {
  double low = NAN;
  double high = NAN;
  for (double& value : values) {
    if (axis.logarithmic) value = value > 0 ? std::log(value) : NAN;
    low = std::fmin(low, value);
    high = std::fmax(high, value);
  }
  for (double& value : values) value /= high > low ? high - low : 1;
  return values;
}

/// The points to keep, starting from evenly spread ones. What has no place is kept.
std::vector<std::size_t> needed(const std::vector<double>& x, const std::vector<double>& y) {
  return lab::douglas_peucker(
      spread(x.size(), least_points), unseen, [&](std::size_t from, std::size_t i, std::size_t to) {
        const double dx = x[to] - x[from];
        const double dy = y[to] - y[from];
        const double along =
            std::clamp(((x[i] - x[from]) * dx + (y[i] - y[from]) * dy) / (dx * dx + dy * dy), 0.0, 1.0);
        return std::hypot(x[i] - x[from] - along * dx, y[i] - y[from] - along * dy);
      });
}

}  // namespace

void thin_lines(Plot& plot) {
  if (plot.x.limit || plot.y.limit) return;  // It opens zoomed in.
  for (Series& line : plot.series) {
    if (line.style != Series::Style::line && line.style != Series::Style::dashed) continue;
    const std::vector<std::size_t> kept = needed(places(line.x, plot.x), places(line.y, plot.y));
    for (std::vector<double>* values : {&line.x, &line.y}) {
      for (std::size_t n = 0; n < kept.size(); ++n) (*values)[n] = (*values)[kept[n]];
      values->resize(kept.size());
    }
  }
}

}  // namespace oedo::report
