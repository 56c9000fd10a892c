#include "report/page/svg_frame.hpp"

#include <fmt/core.h>

#include "models/lists.hpp"
#include "report/page/style.hpp"

namespace oedo::report::svg {
namespace {

using Points = std::vector<Point>;

Point between(const Point& a, const Point& b, double part) {
  return {std::lerp(a.x, b.x, part), std::lerp(a.y, b.y, part)};
}

/// How far a point is inside each side of a box.
std::array<double, 4> depths_in(const Box& box, const Point& at) {
  return {at.x - box.left, box.right - at.x, at.y - box.top, box.bottom - at.y};
}

/// The part of a polygon where a quantity, given at its corners, is not negative (Sutherland and Hodgman).
Points part_above_zero(const Points& corners, const std::vector<double>& values) {
  Points kept;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const std::size_t next = (i + 1) % corners.size();
    if (values[i] >= 0) kept.push_back(corners[i]);
    if ((values[i] >= 0) != (values[next] >= 0))
      kept.push_back(between(corners[i], corners[next], values[i] / (values[i] - values[next])));
  }
  return kept;
}

std::string pen_to(char command, const Point& at) {
  return fmt::format("{}{:.2f} {:.2f}", command, at.x, at.y);
}

std::string area_path(Points corners, const Box& box) {
  for (std::size_t side = 0; side < 4; ++side) {
    const auto depths = transformed(corners, [&](const Point& corner) { return depths_in(box, corner).at(side); });
    corners = part_above_zero(corners, depths);
  }
  if (corners.size() < 3) return "";
  std::string path;
  for (const Point& corner : corners) path += pen_to(path.empty() ? 'M' : 'L', corner);
  return path + 'Z';
}

/// Each segment is cut as Liang and Barsky do.
std::string line_path(const Points& points, const Box& box) {
  std::string path;
  bool is_down = false;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const auto from = depths_in(box, points[i - 1]);
    const auto to = depths_in(box, points[i]);
    double enters = 0;
    double leaves = 1;
    for (std::size_t side = 0; side < 4; ++side) {
      const double crossing = from.at(side) / (from.at(side) - to.at(side));
      if (from.at(side) < 0) enters = to.at(side) < 0 ? 2 : std::max(enters, crossing);
      if (to.at(side) < 0 && from.at(side) >= 0) leaves = std::min(leaves, crossing);
    }
    if (enters <= leaves) {
      if (!is_down) path += pen_to('M', between(points[i - 1], points[i], enters));
      path += pen_to('L', between(points[i - 1], points[i], leaves));
    }
    is_down = enters <= leaves && leaves == 1;
  }
  return path;
}

std::vector<Points> runs_of(const Points& points) {
  std::vector<Points> runs(1);
  for (const Point& point : points) {
    if (std::isfinite(point.x) && std::isfinite(point.y)) {
      runs.back().push_back(point);
    } else if (!runs.back().empty()) {
      runs.emplace_back();
    }
  }
  return runs;
}

/// Where one row of cells is at or above a level. Whole cells side by side are one rectangle, to keep the file small.
std::string row_above(const Surface& surface, std::size_t row, double level, const Frame& frame) {
  const std::size_t width = surface.x.size();
  const auto cells = [&](std::size_t first, std::size_t last) {
    return Points{frame.place(surface.x[first], surface.y[row]), frame.place(surface.x[last], surface.y[row]),
                  frame.place(surface.x[last], surface.y[row + 1]), frame.place(surface.x[first], surface.y[row + 1])};
  };
  std::string path;
  std::size_t whole_from = 0;
  for (std::size_t i = 0; i < width; ++i) {
    std::vector<double> excess;
    if (i + 1 < width && runs_of(cells(i, i + 1)).front().size() == 4) {
      for (const std::size_t at : {i, i + 1, width + i + 1, width + i}) {
        const double value = surface.values[row * width + at];
        if (has_place(false, value)) excess.push_back(value - level);
      }
    }
    if (excess.size() == 4 && *std::min_element(excess.begin(), excess.end()) >= 0) continue;
    if (whole_from < i) path += area_path(cells(whole_from, i), frame.box());
    if (excess.size() == 4) path += area_path(part_above_zero(cells(i, i + 1), excess), frame.box());
    whole_from = i + 1;
  }
  return path;
}

}  // namespace

Box Frame::box() const {
  return {std::min(x.low_place, x.high_place), std::min(y.low_place, y.high_place), std::max(x.low_place, x.high_place),
          std::max(y.low_place, y.high_place)};
}

Points Frame::places(const std::vector<double>& at_x, const std::vector<double>& at_y) const {
  Points points(std::min(at_x.size(), at_y.size()));
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = place(at_x[i], at_y[i]);
  return points;
}

std::string draw(const Points& points, const Pen& pen, const Box& within) {
  const Box box{within.left - 0.001, within.top - 0.001, within.right + 0.001, within.bottom + 0.001};
  std::string area;
  std::string line;
  std::string dots;
  for (const Points& run : runs_of(points)) {
    if (!pen.fill.empty()) area += area_path(run, box);
    if (pen.width > 0) line += line_path(run, box);
    // A line of one point would not be seen.
    const double radius = pen.radius == 0 && run.size() == 1 ? pen.width : pen.radius;
    for (const Point& at : run) {
      if (radius > 0 && box.holds(at))
        dots += fmt::format(R"(<circle cx="{:.2f}" cy="{:.2f}" r="{}"/>)", at.x, at.y, radius);
    }
  }
  std::string markup;
  if (!area.empty()) markup += fmt::format("<path d=\"{}\"{}/>\n", area, paint("fill", pen.fill));
  if (!line.empty()) {
    constexpr std::array<std::string_view, 3> dashes{"", R"( stroke-dasharray="7 4")", R"( stroke-dasharray="1.5 3")"};
    markup += fmt::format("<path d=\"{}\" fill=\"none\"{} stroke-width=\"{}\"{}/>\n", line, paint("stroke", pen.colour),
                          pen.width, dashes.at(static_cast<std::size_t>(pen.dash)));
  }
  if (!dots.empty()) markup += fmt::format("<g{}>{}</g>\n", paint("fill", pen.colour), dots);
  return markup;
}

std::string rectangle(const Box& box, std::string_view fill, std::string_view outline) {
  return fmt::format("<rect x=\"{:.2f}\" y=\"{:.2f}\" width=\"{:.2f}\" height=\"{:.2f}\"{}{}/>\n", box.left, box.top,
                     box.right - box.left, box.bottom - box.top, paint("fill", fill),
                     outline.empty() ? "" : paint("stroke", outline));
}

std::string rule(const Point& from, const Point& to, std::string_view colour, double width) {
  return fmt::format("<line x1=\"{:.2f}\" y1=\"{:.2f}\" x2=\"{:.2f}\" y2=\"{:.2f}\"{} stroke-width=\"{}\"/>\n", from.x,
                     from.y, to.x, to.y, paint("stroke", colour), width);
}

std::vector<Tick> levels_of(const Surface& surface) {
  const Scale all = scale_for({}, surface.values, 0);
  const double step = round_step((all.high - all.low) / 15);
  return even_ticks(step * std::floor(all.low / step + 1e-6), step * std::ceil(all.high / step - 1e-6), step);
}

std::string contours(const Surface& surface, const std::vector<Tick>& levels, const Frame& frame) {
  if (surface.values.size() != surface.x.size() * surface.y.size()) return "";
  std::string markup;
  // Each colour is laid over those below it, so that no seam shows between them.
  for (std::size_t n = 0; n + 1 < levels.size(); ++n) {
    const double level = n == 0 ? 2 * levels[0].value - levels[1].value : levels[n].value;
    std::string path;
    for (std::size_t row = 0; row + 1 < surface.y.size(); ++row) path += row_above(surface, row, level, frame);
    if (!path.empty())
      markup += fmt::format("<path d=\"{}\" fill=\"{}\"/>\n", path, colour_along(n, levels.size() - 1));
  }
  return markup;
}

}  // namespace oedo::report::svg
