#include <fmt/core.h>

#include <map>

#include "models/constants.hpp"
#include "report/reduction/figures.hpp"

namespace oedo::report {
namespace {

Handle handle_of(const lab::Sketch::Place& place, std::size_t step) {
  static const std::map<std::string_view, std::string> labels{
      {"root_time", "Straight part"},     {"hyperbola", "Straight part"},
      {"zero", "Corrected zero"},         {"tangent", "Tangent"},
      {"secondary", "Secondary line"},    {"virgin", "Virgin line"},
      {"recompression", "Recompression"}, {"casagrande", "Greatest curvature"}};
  Handle handle{.name = std::string(place.choice), .label = labels.at(place.choice), .x = place.at, .unit = "kPa"};
  if (step == 0) return handle;
  handle.name = fmt::format("step.{}.{}", step, place.choice);
  handle.unit = "min";
  handle.power = place.choice == "root_time" ? 2 : 1;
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

Plot draw_sketch(Plot axes, const lab::Sketch& sketch, double x_scale, double y_scale, std::size_t step) {
  Plot plot = std::move(axes);
  plot.series.push_back(thinned(sketch.data.name.empty() ? "Readings" : sketch.data.name, sketch.data.x, sketch.data.y,
                                x_scale, y_scale, Series::Style::faint_points));
  for (const lab::Sketch::Line& line : sketch.lines) {
    Series drawn = thinned(line.name, line.x, line.y, x_scale, y_scale,
                           line.x.size() == 1 ? Series::Style::points : Series::Style::line);
    Series& last = plot.series.back();
    if (last.name != line.name) {
      plot.series.push_back(std::move(drawn));
    } else if (last.x.size() < 300) {
      for (const auto coordinate : {&Series::x, &Series::y}) {
        (last.*coordinate).push_back(NAN);
        (last.*coordinate).insert((last.*coordinate).end(), (drawn.*coordinate).begin(), (drawn.*coordinate).end());
      }
    }
  }
  for (const lab::Sketch::Place& place : sketch.places) plot.handles.push_back(handle_of(place, step));
  return plot;
}

void write_in_corner(Plot& plot, const std::vector<std::string>& lines) {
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
    const bool is_joined = series.style != Series::Style::points && series.style != Series::Style::faint_points;
    for (std::size_t i = 0; i < series.x.size(); ++i) {
      const std::size_t before = is_joined && i > 0 ? i - 1 : i;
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
  for (const std::string& line : lines) {
    const Annotation note{line, across.value(is_left ? 0.02 : 0.98), up.value(level),
                          is_left ? Annotation::Side::left : Annotation::Side::right};
    if (std::isfinite(note.x + note.y)) plot.notes.push_back(note);
    level -= line_height;
  }
}

}  // namespace oedo::report
