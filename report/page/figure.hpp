#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

// Every string given here is shown as text, never as markup, except that in a plot's labels `_{x}` is a subscript.
namespace oedo::report {

struct Axis {
  std::string label{};  ///< With its unit.
  bool logarithmic = false;
  bool downward = false;
  bool from_zero = false;
  std::optional<double> limit{};  ///< The first view ends here; zooming out shows the rest.
};

struct Series {
  enum class Style { line, dashed, points, line_and_points, faint_points, faint_line_and_points };
  std::string name{};
  std::vector<double> x{};
  std::vector<double> y{};
  Style style = Style::line;
};

/// A shaded range of y.
struct Band {
  double low = 0;
  double high = 0;
  std::string label{};
};

/// Filled contours of values on a grid.
struct Surface {
  std::string label{};  ///< With its unit.
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> values{};  ///< With x running fastest.
};

struct Plot {
  std::string name{};  ///< What the figure's menu calls it.
  Axis x{};
  Axis y{};
  std::vector<Series> series{};
  std::optional<Band> band{};
  std::optional<Surface> surface{};
  bool ordered = false;  ///< The series are a sequence, such as times, and are coloured along a scale.
};

/// Shows one of its plots at a time.
struct Figure {
  std::string title{};
  std::string caption{};
  std::vector<Plot> plots{};
};

/// Up to `most` of the places 0 to count - 1, evenly spread, with the first and the last.
inline std::vector<std::size_t> spread(std::size_t count, std::size_t most) {
  std::vector<std::size_t> places;
  const std::size_t taken = std::min(count, most);
  for (std::size_t i = 0; i < taken; ++i) places.push_back(taken == 1 ? 0 : i * (count - 1) / (taken - 1));
  return places;
}

}  // namespace oedo::report
