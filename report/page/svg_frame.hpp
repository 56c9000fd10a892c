#pragma once

#include "report/page/svg_scale.hpp"

// What is drawn within a pair of axes. It is cut to them here, because not every reader honours a clipping path.
namespace oedo::report::svg {

struct Point {
  double x = 0;
  double y = 0;
};

struct Box {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;

  [[nodiscard]] bool holds(const Point& at) const {
    return at.x > left - 0.01 && at.x < right + 0.01 && at.y > top - 0.01 && at.y < bottom + 0.01;
  }
};

struct Frame {
  Scale x;
  Scale y;

  [[nodiscard]] Box box() const;
  [[nodiscard]] Point place(double at_x, double at_y) const { return {x.place(at_x), y.place(at_y)}; }
  [[nodiscard]] std::vector<Point> places(const std::vector<double>& at_x, const std::vector<double>& at_y) const;
};

/// How a series or a shape is drawn, in the plot and in its legend.
struct Pen {
  std::string colour{};
  double width = 0;  ///< Of its line; 0 for none.
  Shape::Dash dash = Shape::Dash::solid;
  double radius = 0;  ///< Of its points.
  std::string fill{};
};

/// A NaN lifts the pen.
std::string draw(const std::vector<Point>& points, const Pen& pen, const Box& within);
std::string rectangle(const Box& box, std::string_view fill, std::string_view outline = "");
std::string rule(const Point& from, const Point& to, std::string_view colour, double width = 1);

/// The round values between which a surface has one colour. There are at least three.
std::vector<Tick> levels_of(const Surface& surface);
std::string contours(const Surface& surface, const std::vector<Tick>& levels, const Frame& frame);

}  // namespace oedo::report::svg
