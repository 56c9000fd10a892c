#include "report/page/svg.hpp"

#include "report/page/style.hpp"
#include "report/page/svg_legends.hpp"
#include "text/format.hpp"

namespace oedo::report {
namespace {

using namespace svg;

constexpr double edge = 4;
constexpr double legend_left = 40;
constexpr double tick_length = 4;
constexpr std::string_view frame_colour = "#444444";

std::string group(std::string_view name, const std::string& markup) {
  return markup.empty() ? "" : fmt::format("<g class=\"{}\">\n{}</g>\n", name, markup);
}

/// The scales that show all of a plot, or all that lies before the limit of x.
Frame frame_for(const Plot& plot) {
  std::vector<double> xs;
  std::vector<double> ys;
  const double limit = plot.x.limit.value_or(INFINITY);
  const auto add = [&](const std::vector<double>& x, const std::vector<double>& y) {
    for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) {
      if (!has_place(plot.x.logarithmic, x[i]) || !has_place(plot.y.logarithmic, y[i])) continue;
      xs.push_back(x[i]);
      if (!(x[i] > limit)) ys.push_back(y[i]);
      if (i > 0 && x[i] > limit && x[i - 1] <= limit)
        ys.push_back(std::lerp(y[i - 1], y[i], (limit - x[i - 1]) / (x[i] - x[i - 1])));
    }
  };
  for (const Series& series : plot.series) add(series.x, series.y);
  for (const Shape& shape : plot.shapes) add(shape.x, shape.y);
  for (const Annotation& note : plot.notes) add({note.x}, {note.y});
  if (plot.band) ys.insert(ys.end(), {plot.band->low, plot.band->high});
  if (plot.mark) xs.push_back(plot.mark->x);
  if (plot.above) xs.insert(xs.end(), plot.above->series.x.begin(), plot.above->series.x.end());
  if (!plot.surface) return {scale_for(plot.x, xs), scale_for(plot.y, ys)};

  // A surface fills its frame.
  return {scale_for(plot.x, concatenated(xs, plot.surface->x), 0),
          scale_for(plot.y, concatenated(ys, plot.surface->y), 0)};
}

void set_places(Scale& scale, double from, double to, bool reversed) {
  scale.low_place = reversed ? to : from;
  scale.high_place = reversed ? from : to;
}

/// An upright axis: its ticks, and its title broken to its length.
struct Upright {
  std::vector<Tick> ticks;
  std::vector<Words> title;

  Upright(std::vector<Tick> marks, const Phrase& label, double length)
      : ticks(std::move(marks)), title(wrapped(label_of(label), length)) {}

  [[nodiscard]] double width() const {
    double widest = 0;
    for (const Tick& tick : ticks) widest = std::max(widest, width_of(tick.label));
    return tick_length + 3 + widest + 6 + height_of(title);
  }

  /// Its line is at `x`, and it stands to the left of that if `side` is -1.
  [[nodiscard]] std::string markup(const Scale& scale, double x, double side, double title_left) const {
    std::string marks;
    for (const Tick& tick : ticks) {
      const double y = scale.place(tick.value);
      marks += rule({x, y}, {x + side * tick_length * (tick.label.empty() ? 0.5 : 1), y}, frame_colour);
      marks +=
          text_at(x + side * (tick_length + 3), y + half_letter, tick.label, {.anchor = side < 0 ? "end" : "start"});
    }
    const double middle = (scale.low_place + scale.high_place) / 2;
    return marks + group("title", lines_at(title_left + font_size - 1, middle, title, {.upward = true}));
  }
};

std::string x_axis(const Frame& frame, const std::vector<Tick>& ticks, const std::vector<Words>& title) {
  const Box box = frame.box();
  const double baseline = box.bottom + tick_length + font_size + 1;
  std::string marks;
  for (const Tick& tick : ticks) {
    const double x = frame.x.place(tick.value);
    marks += rule({x, box.bottom}, {x, box.bottom + tick_length * (tick.label.empty() ? 0.5 : 1)}, frame_colour);
    marks += text_at(x, baseline, tick.label);
  }
  return marks + group("title", lines_at((box.left + box.right) / 2, baseline + line_height + 1, title));
}

std::string grid(const Frame& frame, const std::vector<Tick>& across, const std::vector<Tick>& up) {
  const Box box = frame.box();
  std::string markup;
  const auto add = [&](const Tick& tick, const Point& from, const Point& to) {
    markup += rule(from, to, tick.value == 0 ? "#aab2bd" : "#dde2e8", tick.label.empty() ? 0.4 : 0.8);
  };
  for (const Tick& tick : across)
    add(tick, {frame.x.place(tick.value), box.top}, {frame.x.place(tick.value), box.bottom});
  for (const Tick& tick : up) add(tick, {box.left, frame.y.place(tick.value)}, {box.right, frame.y.place(tick.value)});
  return group("grid", markup);
}

std::string panel_of(const Panel& panel, const Frame& frame) {
  std::vector<Point> points = frame.places(panel.series.x, panel.series.y);
  const std::string line = draw(points, {.colour = "#8c6d46", .width = 1.6}, frame.box());
  std::erase_if(points, [](const Point& at) { return std::isnan(at.x + at.y); });
  if (points.empty()) return "";
  const double floor = frame.y.place(std::clamp(0.0, frame.y.low, frame.y.high));
  points.insert(points.end(), {{points.back().x, floor}, {points.front().x, floor}});
  return draw(points, {.fill = "rgba(140, 109, 70, 0.2)"}, frame.box()) + line;
}

std::string colour_bar(const Upright& bar, const Box& box) {
  const Scale scale{false, bar.ticks.front().value, bar.ticks.back().value, box.bottom, box.top};
  std::string markup;
  for (std::size_t n = 0; n + 1 < bar.ticks.size(); ++n) {
    markup += rectangle({box.left, box.top, box.right, scale.place(bar.ticks[n].value)},
                        colour_along(n, bar.ticks.size() - 1));
  }
  return markup + rectangle(box, "", frame_colour) +
         bar.markup(scale, box.right, 1, box.right + bar.width() - height_of(bar.title));
}

std::string contents_of(const Plot& plot, const Frame& frame, double top) {
  std::string markup = plot.band ? group("band", band_of(*plot.band, frame)) : "";
  for (const Shape& shape : plot.shapes)
    markup += group("shape", draw(frame.places(shape.x, shape.y), pen_of(shape), frame.box()));
  markup += group("notes", notes_of(plot.notes, frame));  // Under the data, which their white must not hide.
  for (std::size_t i = 0; i < plot.series.size(); ++i)
    markup += group("series", draw(frame.places(plot.series[i].x, plot.series[i].y), pen_of(plot, i), frame.box()));
  if (plot.mark) markup += group("mark", mark_of(*plot.mark, frame, top));
  return markup;
}

/// What stands below the frame.
struct Foot {
  Legend legend;
  std::vector<Words> x_title;
  double top = 0;
  double legend_top = 0;
  double bottom = 0;
};

Foot foot_of(const Plot& plot, SvgSize size) {
  Foot foot{legend_of(plot, size.width - legend_left - 2 * edge), wrapped(label_of(plot.x.label), 0.75 * size.width)};
  const double axis_height = tick_length + line_height + height_of(foot.x_title) + 4;
  foot.top = std::max(size.height - axis_height - foot.legend.height - edge, std::ceil(0.55 * size.height));
  foot.legend_top = foot.top + axis_height;
  foot.bottom = foot.legend_top + foot.legend.height + edge;
  return foot;
}

}  // namespace

double svg_height(const Plot& plot, SvgSize size) {
  return foot_of(plot, size).bottom;
}

std::string to_svg(const Plot& plot, std::string_view title, SvgSize size) {
  constexpr double top = 9;
  const auto [legend, x_title, bottom, legend_top, height] = foot_of(plot, size);

  // The heights settle the upright axes, and their labels the width that is left.
  Frame frame = frame_for(plot);
  double frame_top = plot.above ? std::lerp(top, bottom, 0.29) : top;
  set_places(frame.y, bottom, frame_top, plot.y.downward);
  const Upright y_axis(frame.y.ticks(false), plot.y.label, bottom - frame_top + 2 * top);
  const Panel panel = plot.above.value_or(Panel{});
  Scale panel_y =
      scale_for({.logarithmic = panel.y.logarithmic, .from_zero = true, .limit = panel.y.limit}, panel.series.y);
  set_places(panel_y, std::lerp(top, bottom, 0.25), top, panel.y.downward);
  const Upright panel_axis(panel_y.ticks(false), panel.y.label, 0.25 * (bottom - top) + top);
  Upright bar(plot.surface ? levels_of(*plot.surface) : std::vector<Tick>{}, plot.surface ? plot.surface->label : "",
              bottom - top);
  if (line_height * static_cast<double>(bar.ticks.size()) > bottom - frame_top) {
    for (std::size_t n = 1; n < bar.ticks.size(); n += 2) bar.ticks[n].label.clear();
  }
  const double left = edge + std::max(y_axis.width(), plot.above ? panel_axis.width() : 0);
  double right = size.width - edge - (plot.surface ? 26 + bar.width() : 6);
  set_places(frame.x, left, right, plot.x.downward);
  const std::vector<Tick> x_ticks = frame.x.ticks(true);
  for (const Tick& tick : x_ticks)
    right = std::min(right, right + size.width - edge - frame.x.place(tick.value) - width_of(tick.label) / 2);
  if (plot.equal_scales) {
    const double aspect = (frame.x.high - frame.x.low) / (frame.y.high - frame.y.low);
    right = std::min(right, left + aspect * (bottom - frame_top));
    frame_top = bottom - (right - left) / aspect;
    set_places(frame.y, bottom, frame_top, plot.y.downward);
  }
  set_places(frame.x, left, right, plot.x.downward);

  std::string markup = rectangle({0, 0, size.width, height}, "#ffffff");
  const bool is_drawing = plot.series.empty() && !plot.shapes.empty();
  if (plot.surface) {
    markup += group("surface", contours(*plot.surface, bar.ticks, frame));
    markup += group("colour-bar", colour_bar(bar, {right + 12, frame_top, right + 26, bottom}));
  } else if (!is_drawing) {
    markup += grid(frame, x_ticks, y_axis.ticks);
  }
  markup += contents_of(plot, frame, top) + group("frame", rectangle(frame.box(), "", frame_colour));
  markup += group("x-axis", x_axis(frame, x_ticks, x_title)) + group("y-axis", y_axis.markup(frame.y, left, -1, edge));
  if (plot.above) {
    const Frame upper{frame.x, panel_y};
    markup += group("panel", grid(upper, x_ticks, panel_axis.ticks) + group("series", panel_of(panel, upper)) +
                                 rectangle(upper.box(), "", frame_colour) +
                                 group("y-axis", panel_axis.markup(panel_y, left, -1, edge)));
  }
  if (legend.height > 0) {
    markup += fmt::format("<g class=\"legend\" transform=\"translate({} {:.2f})\">\n{}</g>\n", legend_left, legend_top,
                          legend.markup);
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" version="1.1" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-family="Arial, Helvetica, sans-serif" font-size="{2}" fill="#1d2430" stroke-linejoin="round">)"
      "\n<title>{3}</title>\n{4}</svg>\n",
      size.width, height, font_size, as_text(title), markup);
}

}  // namespace oedo::report
