#include "report/page/svg_legends.hpp"

#include "report/page/style.hpp"

namespace oedo::report::svg {

Pen pen_of(const Plot& plot, std::size_t index) {
  const Series& series = plot.series[index];
  const double radius = series.x.size() == 1 ? 4.5 : (series.x.size() > 60 ? 2 : 3);
  const double faint_radius = series.x.size() > 60 ? 1.4 : 2.2;
  Pen pen{.colour = colour_of(plot, index)};
  if (has_line(series)) pen.width = is_faint(series) ? 1 : 1.6;
  if (has_points(series)) pen.radius = is_faint(series) ? faint_radius : radius;
  if (series.style == Series::Style::dashed) pen.dash = Shape::Dash::dashed;
  return pen;
}

Pen pen_of(const Shape& shape) {
  return {.colour = shape.colour, .width = shape.width, .dash = shape.dash, .fill = shape.fill};
}

Legend legend_of(const Plot& plot, double width) {
  constexpr double swatch = 22;
  Legend legend;
  double left = 0;
  double top = 0;
  const auto add = [&](const Phrase& name, const Pen& pen) {
    const std::vector<Words> lines = wrapped(label_of(name), width - swatch - 5);
    if (lines.empty()) return;
    const double taken = lines.size() > 1 ? width : swatch + 5 + width_of(lines[0]);
    if (left > 0 && left + taken > width) left = 0, top = legend.height;
    const double middle = top + line_height / 2;
    const Box key{left, middle - 5, left + swatch, middle + 5};
    if (pen.fill.empty()) {
      legend.markup += draw({{key.left, middle}, {key.right, middle}}, {pen.colour, pen.width, pen.dash}, key);
      legend.markup += draw({{left + swatch / 2, middle}}, {.colour = pen.colour, .radius = pen.radius}, key);
    } else {
      legend.markup += rectangle(key, pen.fill, pen.colour);
    }
    legend.markup += lines_at(key.right + 5, middle + half_letter, lines, {.anchor = "start"});
    legend.height = std::max(legend.height, top + height_of(lines));
    left += taken + 14;
  };
  if (plot.series.size() > 1 || !plot.shapes.empty()) {
    for (std::size_t i = 0; i < plot.series.size(); ++i) add(plot.series[i].name, pen_of(plot, i));
  }
  for (const Shape& shape : plot.shapes) {
    if (shape.in_legend) add(shape.name, pen_of(shape));
  }
  return legend;
}

std::string band_of(const Band& band, const Frame& frame) {
  const Box box = frame.box();
  const double low = std::clamp(frame.y.place(std::max(band.low, frame.y.low)), box.top, box.bottom);
  const double high = std::clamp(frame.y.place(std::min(band.high, frame.y.high)), box.top, box.bottom);
  if (!(std::abs(high - low) > 0)) return "";
  const Box shaded{box.left, std::min(low, high), box.right, std::max(low, high)};
  return rectangle(shaded, "rgba(0, 158, 115, 0.14)") +
         text_at(box.right - 4, std::min(shaded.top + font_size + 1, box.bottom - 3), label_of(band.label),
                 {.anchor = "end", .colour = "#00694c"});
}

std::string mark_of(const Mark& mark, const Frame& frame, double top) {
  const Box box = frame.box();
  double x = frame.x.place(mark.x);
  if (!box.holds({x, box.top})) return "";
  const std::string markup =
      draw({{x, top}, {x, box.bottom}}, {"#566070", 1, Shape::Dash::dashed}, {x, top, x, box.bottom});
  const std::vector<Words> lines = wrapped(label_of(mark.label), box.bottom - box.top - 8);
  if (x + height_of(lines) > box.right) x -= height_of(lines) + 3;
  return markup +
         lines_at(x + line_height - 2, box.top + 4, lines, {.anchor = "end", .colour = "#566070", .upward = true});
}

std::string notes_of(const std::vector<Annotation>& notes, const Frame& frame) {
  const Box box = frame.box();
  constexpr std::array<std::string_view, 3> anchors{"start", "middle", "end"};
  std::vector<Box> taken;
  std::string markup;
  for (std::size_t n = 0; n < notes.size();) {
    const Annotation& note = notes[n];
    const Point at = frame.place(note.x, note.y);
    // Notes that stand close below one another are the lines of one.
    const auto follows = [&] {
      const double drop = frame.y.place(notes[n].y) - frame.y.place(notes[n - 1].y);
      return notes[n].x == note.x && notes[n].colour == note.colour && drop > 0 && drop < line_height;
    };
    std::vector<Words> lines;
    do {
      for (Words& line : wrapped(label_of(notes[n].text), box.right - box.left - 4)) lines.push_back(std::move(line));
    } while (++n < notes.size() && box.holds(at) && follows());
    if (!box.holds(at) || lines.empty()) continue;
    double width = 0;
    for (const Words& line : lines) width = std::max(width, width_of(line));
    const double height = height_of(lines);
    const auto side = static_cast<unsigned>(note.side);
    const double left = std::max(box.left + 2, std::min(at.x - width * side / 2, box.right - 2 - width));
    const auto moved = [&](double shift) {
      const double top =
          std::max(box.top, std::min(at.y - (note.above ? height : line_height / 2) + shift, box.bottom - height));
      return Box{left, top, left + width, top + height};
    };
    const auto is_clear = [&](double shift) {
      const Box own = moved(shift);
      return std::none_of(taken.begin(), taken.end(), [&](const Box& other) {
        return own.left < other.right && other.left < own.right && own.top + 3 < other.bottom &&
               other.top + 3 < own.bottom;
      });
    };
    constexpr std::array<double, 7> shifts{0, 7, -7, 14, -14, 28, -28};
    const auto* shift = std::find_if(shifts.data(), shifts.data() + shifts.size(), is_clear);
    const Box own = taken.emplace_back(moved(shift == shifts.data() + shifts.size() ? 0 : *shift));
    markup += rectangle(own, "rgba(255, 255, 255, 0.6)");
    const double baseline = own.top - line_height / 2 + half_letter + line_height;
    markup += lines_at(left + width * side / 2, baseline, lines, {anchors.at(side), note.colour});
  }
  return markup;
}

}  // namespace oedo::report::svg
