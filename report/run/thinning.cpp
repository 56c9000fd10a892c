#include "report/run/thinning.hpp"

#include <cmath>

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

/// Douglas and Peucker's method, from evenly spread points. What has no place is kept.
std::vector<bool> needed(const std::vector<double>& x, const std::vector<double>& y) {
  std::vector<bool> kept(x.size());
  for (const std::size_t i : spread(x.size(), least_points)) kept[i] = true;
  for (std::size_t from = 0; from + 1 < x.size();) {
    std::size_t to = from + 1;
    while (!kept[to]) ++to;
    const double dx = x[to] - x[from];
    const double dy = y[to] - y[from];
    std::size_t worst = to;
    double greatest = unseen;
    for (std::size_t i = from + 1; i < to; ++i) {
      const double along = std::clamp(((x[i] - x[from]) * dx + (y[i] - y[from]) * dy) / (dx * dx + dy * dy), 0.0, 1.0);
      const double off = std::hypot(x[i] - x[from] - along * dx, y[i] - y[from] - along * dy);
      if (off <= greatest) continue;
      worst = i;
      greatest = off;
    }
    kept[worst] = true;
    if (worst == to) from = to;
  }
  return kept;
}

}  // namespace

void thin_lines(Plot& plot) {
  if (plot.x.limit || plot.y.limit) return;  // It opens zoomed in.
  for (Series& line : plot.series) {
    if (line.style != Series::Style::line && line.style != Series::Style::dashed) continue;
    const std::vector<bool> kept = needed(places(line.x, plot.x), places(line.y, plot.y));
    for (std::vector<double>* values : {&line.x, &line.y}) {
      std::size_t count = 0;
      for (std::size_t i = 0; i < kept.size(); ++i) {
        if (kept[i]) (*values)[count++] = (*values)[i];
      }
      values->resize(count);
    }
  }
}

}  // namespace oedo::report
