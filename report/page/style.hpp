#pragma once

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "report/page/figure.hpp"

// What makes a plot look the same on a screen and in an SVG file.
namespace oedo::report {

// Okabe and Ito's colours, which readers with any colour vision can tell apart, and stops along viridis.
inline constexpr std::array<std::string_view, 7> distinct_colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                                  "#e69f00", "#56b4e9", "#000000"};
inline constexpr std::array<std::array<double, 3>, 5> scale_stops{
    {{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {217, 190, 20}}};

/// The colour of one of a sequence of at least two.
inline std::string colour_along(std::size_t index, std::size_t count) {
  const double place = static_cast<double>(index * (scale_stops.size() - 1)) / static_cast<double>(count - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(place), scale_stops.size() - 2);
  const auto part = [&](std::size_t i) {
    return std::lround(std::lerp(scale_stops[stop][i], scale_stops[stop + 1][i], place - static_cast<double>(stop)));
  };
  return fmt::format("rgb({},{},{})", part(0), part(1), part(2));
}

inline bool is_faint(const Series& series) {
  return series.style == Series::Style::faint_points || series.style == Series::Style::faint_line_and_points;
}
inline bool has_line(const Series& series) {
  return series.style != Series::Style::points && series.style != Series::Style::faint_points;
}
inline bool has_points(const Series& series) {
  return series.style != Series::Style::line && series.style != Series::Style::dashed;
}

inline std::string colour_of(const Plot& plot, std::size_t index) {
  if (is_faint(plot.series[index])) return "#6b7685";
  const std::size_t place = plot.series[index].colour.value_or(index);
  if (!plot.ordered || plot.series.size() < 2) return std::string(distinct_colours[place % distinct_colours.size()]);
  return colour_along(place, plot.series.size());
}

/// Where an axis begins that ends at a limit, given the least of its values.
inline double start_before(double limit, double least) {
  return std::clamp(1.05 * least, -std::abs(limit), 0.0);
}

}  // namespace oedo::report
