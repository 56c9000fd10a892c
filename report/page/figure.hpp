#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "report/quantities.hpp"

// Every string given here is shown as text, never as markup, except that in a plot's labels `_{x}` is a subscript.
namespace oedo::report {

struct Axis {
  Label label{};
  bool logarithmic = false;
  bool downward = false;
  bool from_zero = false;
  bool whole_numbers = false;
  std::optional<double> limit{};  ///< The first view ends here; zooming out shows the rest.
};

/// A NaN in x or y lifts the pen.
struct Series {
  enum class Style { line, dashed, points, line_and_points, faint_points, faint_line_and_points };
  Phrase name{};
  std::vector<double> x{};
  std::vector<double> y{};
  Style style = Style::line;
  std::optional<std::size_t> colour{};  ///< Its place among the colours, if that is not its place in the plot.
};

/// A shaded range of y.
struct Band {
  double low = 0;
  double high = 0;
  Phrase label{};
};

/// Filled contours of values on a grid.
struct Surface {
  Label label{};
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> values{};  ///< With x running fastest.
};

/// A line of a drawing, or an area if it has a fill. A NaN in x lifts the pen. Colours are those of CSS.
struct Shape {
  enum class Dash { solid, dashed, dotted };
  Phrase name{};
  std::vector<double> x{};
  std::vector<double> y{};
  std::string colour{};
  std::string fill{};
  double width = 1;
  Dash dash = Dash::solid;
  bool in_legend = true;
};

/// Words at a point of a plot.
struct Annotation {
  enum class Side { left, centre, right };  ///< The side of the words that is at the point.
  Phrase text{};
  double x = 0;
  double y = 0;
  Side side = Side::centre;
  bool above = false;  ///< The words stand on the point.
  std::string colour = "#1d2430";
};

/// A line across a plot, at one x.
struct Mark {
  double x = 0;
  Phrase label{};
};

/// Where a construction was made, which a page that can reduce again lets its user drag along x. Moving it means
/// `--pick NAME=A UNIT..B UNIT`, where each value is its x to the given power.
struct Handle {
  std::string name{};
  std::string label{};
  std::vector<double> x{};  ///< One place, or the two ends of a range.
  std::string unit{};
  int power = 1;
};

/// A low panel above a plot, on the same x.
struct Panel {
  Axis y{};
  Series series{};
};

struct Plot {
  Phrase name{};  ///< What the figure's menu calls it.
  Axis x{};
  Axis y{};
  std::vector<Series> series{};
  std::optional<Band> band{};
  std::optional<Surface> surface{};
  bool ordered = false;  ///< The series are a sequence, such as times, and are coloured along a scale.
  std::vector<Shape> shapes{};
  std::vector<Annotation> notes{};
  std::optional<Mark> mark{};
  std::optional<Panel> above{};
  std::vector<Handle> handles{};
  Phrase key{};               ///< What programs call it, if not by its name.
  bool equal_scales = false;  ///< A unit is as long along x as along y.
};

/// Shows one of its plots at a time.
struct Figure {
  std::string title{};
  Phrase caption{};
  std::vector<Plot> plots{};
  bool tall = false;
};

/// As it is to be drawn: the `text` of each phrase, and each value, is in these units.
Plot in_units(Plot plot, Units units);

/// A user's words for a plot. An unseen word joiner keeps any `_{x}` in them from being a subscript.
std::string verbatim(std::string text);

/// Up to `most` of the places 0 to count - 1, evenly spread, with the first and the last.
inline std::vector<std::size_t> spread(std::size_t count, std::size_t most) {
  std::vector<std::size_t> places;
  const std::size_t taken = std::min(count, most);
  places.reserve(taken);
  for (std::size_t i = 0; i < taken; ++i) places.push_back(taken == 1 ? 0 : i * (count - 1) / (taken - 1));
  return places;
}

}  // namespace oedo::report
