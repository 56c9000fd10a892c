#include "report/page/style.hpp"
#include "report/reduction/figures.hpp"

namespace oedo::report {
namespace {

/// In the order of lab::Sketch::Role.
constexpr std::array legends{"Readings",      "Straight part",
                             "Its start",     "1.15 times as wide",
                             "90 %",          "Corrected zero",
                             "Tangent",       "Secondary line",
                             "50 %",          "Fit",
                             "Without creep", "End of consolidation",
                             "Predicted",     "First loading",
                             "Virgin line",   "Unloading",
                             "σ′_{p}",        "Before yield",
                             "After yield",   "Level",
                             "Bisector",      "Down and across"};
static_assert(legends.size() == 1 + static_cast<std::size_t>(lab::Sketch::Role::down_and_across));

Handle handle_of(const lab::Sketch::Place& place, std::size_t step) {
  // In the order of lab::Sketch::Choice.
  constexpr auto picks = std::to_array<MethodName>({{"root_time", "Straight part"},
                                                    {"hyperbola", "Straight part"},
                                                    {"zero", "Corrected zero"},
                                                    {"tangent", "Tangent"},
                                                    {"secondary", "Secondary line"},
                                                    {"virgin", "Virgin line"},
                                                    {"recompression", "Recompression"},
                                                    {"casagrande", "Greatest curvature"}});
  const auto [key, words] = picks.at(static_cast<std::size_t>(place.choice));
  Handle handle{.name = std::string(key), .label = std::string(words), .x = place.at, .unit = "kPa"};
  if (step == 0) return handle;
  handle.name = fmt::format("step.{}.{}", step, key);
  handle.unit = "min";
  handle.power = place.choice == lab::Sketch::Choice::root_time ? 2 : 1;
  for (double& x : handle.x) x = std::pow(x / minute, 1.0 / handle.power);
  return handle;
}

/// Between the values on an axis and their shares of its length, from the left or from the bottom.
class Scale {
 public:
  Scale(const Plot& plot, const Axis& axis, std::vector<double> Series::*coordinate) : is_log_(axis.logarithmic) {
    if (axis.from_zero || axis.limit) from_ = to_ = 0;
    for (const Series& series : plot.series) {
      for (const double value : series.*coordinate) {
        if (!std::isfinite(drawn(value))) continue;
        from_ = std::fmin(from_, drawn(value));
        to_ = std::fmax(to_, drawn(value));
      }
    }
    to_ = axis.limit.value_or(to_);
    if (axis.downward) std::swap(from_, to_);
  }
  [[nodiscard]] double share(double value) const { return (drawn(value) - from_) / (to_ - from_); }
  [[nodiscard]] double value(double share) const {
    return is_log_ ? std::exp(std::lerp(from_, to_, share)) : std::lerp(from_, to_, share);
  }

 private:
  [[nodiscard]] double drawn(double value) const { return is_log_ ? std::log(value) : value; }
  bool is_log_;
  double from_ = NAN;
  double to_ = NAN;
};

}  // namespace

Plot draw_sketch(Plot plot, const lab::Sketch& sketch, std::size_t step) {
  // At most 500 points of a line, and 300 of a run of lines in one role, keep the page small.
  const auto draw = [&](const lab::Sketch::Line& line, Series::Style style, bool is_new) {
    if (is_new) plot.series.push_back({.name = legends.at(static_cast<std::size_t>(line.role)), .style = style});
    Series& series = plot.series.back();
    if (series.x.size() >= 300) return;
    if (!is_new) lift_pen(series);
    for (const std::size_t i : spread(line.x.size(), 500))
      add_point(series, on(plot.x, line.x[i]), on(plot.y, line.y[i]));
  };
  draw(sketch.data, Series::Style::faint_points, true);
  for (std::size_t n = 0; n < sketch.lines.size(); ++n) {
    const lab::Sketch::Line& line = sketch.lines[n];
    draw(line, line.x.size() == 1 ? Series::Style::points : Series::Style::line,
         n == 0 || line.role != sketch.lines[n - 1].role);
  }
  for (const lab::Sketch::Place& place : sketch.places) plot.handles.push_back(handle_of(place, step));
  return plot;
}

void write_in_corner(Plot& plot, const Phrases& lines) {
  constexpr double line_height = 0.075;
  const Scale across(plot, plot.x, &Series::x);
  const Scale up(plot, plot.y, &Series::y);
  const double height = 0.05 + line_height * static_cast<double>(lines.size());
  std::array<int, 4> crowds{};  // Top right, top left, bottom right and bottom left.
  const auto count = [&](double x, double y) {
    if (x <= 1 && std::abs(x - 0.5) > 0.03 && std::abs(y - 0.5) > 0.5 - height)
      ++crowds[(x < 0.5 ? 1 : 0) + (y < 0.5 ? 2 : 0)];
  };
  for (const Series& series : plot.series) {
    for (std::size_t i = 0; i < series.x.size(); ++i) {
      const std::size_t before = has_line(series) && i > 0 ? i - 1 : i;
      count(across.share(series.x[i]), up.share(series.y[i]));
      for (int tenth = 1; tenth < 10 && before < i; ++tenth) {
        count(std::lerp(across.share(series.x[before]), across.share(series.x[i]), tenth / 10.0),
              std::lerp(up.share(series.y[before]), up.share(series.y[i]), tenth / 10.0));
      }
    }
  }
  const auto corner = std::min_element(crowds.begin(), crowds.end()) - crowds.begin();
  const bool is_left = corner % 2 == 1;
  double level = corner < 2 ? 0.96 : height - line_height;
  for (const Phrase& line : lines) {
    const Annotation note{line, across.value(is_left ? 0.02 : 0.98), up.value(level),
                          is_left ? Annotation::Side::left : Annotation::Side::right};
    if (std::isfinite(note.x + note.y)) plot.notes.push_back(note);
    level -= line_height;
  }
}

}  // namespace oedo::report
