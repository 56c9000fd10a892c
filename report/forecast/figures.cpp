#include <fmt/core.h>

#include "formats/lab/field_record.hpp"
#include "report/forecast/forecast.hpp"
#include "report/run/overlay.hpp"
#include "report/series.hpp"

namespace oedo::report::forecast {
namespace {

using Style = Series::Style;

/// The times that a plot shows.
struct View {
  double from = 0;
  double to = 0;
  bool logarithmic = false;

  [[nodiscard]] bool shows(double time) const { return from <= time && time <= to; }
};

Axis time_axis(const Forecast& forecast, bool logarithmic) {
  return {forecast.record.epoch ? fmt::format("Days from {}", format_date(*forecast.record.epoch)) : "Time (d)",
          logarithmic};
}

View near_view(const Forecast& forecast) {
  const auto& read = forecast.record.times;
  const double end = read.empty() ? forecast.times.back() / 10 : 1.25 * read.back();
  const auto next = std::lower_bound(forecast.times.begin(), forecast.times.end() - 1, end);
  return {0, *next};
}

View whole_view(const Forecast& forecast) {
  return {std::min(10 * day, near_view(forecast).to / 100), forecast.times.back(), true};
}

template <class Value>
Series curve(const Forecast& forecast, const View& view, Phrase name, Style style, Value value) {
  Series series{.name = std::move(name), .style = style};
  for (std::size_t i = 0; i < forecast.times.size(); ++i) {
    if (view.shows(forecast.times[i]) && !std::isnan(value(i))) add_point(series, forecast.times[i] / day, value(i));
  }
  return series;
}

Shape band(const Series& low, const Series& high) {
  Shape shape{"5 to 95 %", low.x, low.y, "rgba(0, 114, 178, 0.4)", "rgba(0, 114, 178, 0.16)", 0.5};
  shape.x.insert(shape.x.end(), high.x.rbegin(), high.x.rend());
  shape.y.insert(shape.y.end(), high.y.rbegin(), high.y.rend());
  return shape;
}

void add_line(Plot& plot, const Series& series, const std::string& colour, Shape::Dash dash) {
  if (!series.x.empty()) plot.shapes.push_back({series.name, series.x, series.y, colour, "", 1.5, dash});
}

std::string median_name(const Outlook& outlook) {
  return outlook.hypothesis ? fmt::format("Median under {}", letter_of(*outlook.hypothesis)) : "Median";
}

/// Each is cut off where it leaves the band far behind, so that the rest can still be read.
void add_rivals(const Forecast& forecast, const View& view, Plot& plot) {
  const std::vector<double>& edge = plot.shapes.front().y;
  const double deepest = edge.empty() ? 0 : 1.4 * std::ranges::max(edge);
  for (const Construction& one : constructions(forecast)) {
    const auto value = [&](std::size_t i) {
      const double settlement = one.at(forecast.times[i]);
      return settlement <= deepest ? settlement : NAN;
    };
    add_line(plot, curve(forecast, view, one.name + (one.doubt.empty() ? "" : " (doubted)"), Style::line, value),
             one.key == "asaoka" ? "#cc79a7" : "#e69f00", Shape::Dash::dashed);
  }
  if (forecast.outlooks.size() < 2) return;
  const Outlook& other = forecast.outlooks[1];
  add_line(plot,
           curve(forecast, view, median_name(other), Style::line,
                 [&](std::size_t i) { return other.traces.front().readings[i].middle; }),
           "#1d2430", Shape::Dash::dotted);
}

void add_readings(const Forecast& forecast, const View& view, const lab::Gauge& gauge, Plot& plot) {
  const auto add = [&](const View& part, const char* name, Style style, const std::vector<double>& values) {
    Series series =
        curve(forecast, part, name, style, [&](std::size_t i) { return read_at(forecast, values, forecast.times[i]); });
    if (!series.x.empty()) plot.series.push_back(std::move(series));
  };
  add({view.from, forecast.until}, "Readings used", Style::points, gauge.values);
  add({std::nextafter(forecast.until, infinity), view.to}, "Later readings", Style::points, gauge.values);
  add(view, "As read", Style::faint_points, gauge.as_read);
  if (&gauge != &forecast.record.gauges.front()) return;
  Series flagged{.name = "Flagged", .style = Style::points, .colour = 3};
  for (const studies::Stray& stray : forecast.outlooks.front().strays) {
    if (view.shows(stray.time)) add_point(flagged, stray.time / day, read_at(forecast, gauge.values, stray.time));
  }
  if (!flagged.x.empty()) plot.series.push_back(std::move(flagged));
}

Plot gauge_plot(const Forecast& forecast, std::size_t index, const View& view) {
  const Outlook& outlook = forecast.outlooks.front();
  const auto& gauges = forecast.record.gauges;
  const auto bound = [&](double Bounds::*which) {
    return curve(forecast, view, median_name(outlook), Style::line,
                 [&](std::size_t i) { return outlook.traces[index].readings[i].*which; });
  };
  Plot plot{.name = view.logarithmic ? "Log time" : "Linear time",
            .x = time_axis(forecast, view.logarithmic),
            .y = gauge_axis(index < gauges.size() ? gauges[index] : lab::Gauge()),
            .series = {bound(&Bounds::middle)},
            .shapes = {band(bound(&Bounds::low), bound(&Bounds::high))}};
  if (index < gauges.size()) add_readings(forecast, view, gauges[index], plot);
  if (index == 0) add_rivals(forecast, view, plot);
  if (forecast.readings_used > 0 && view.shows(forecast.until)) plot.mark = {forecast.until / day, "Last reading used"};
  const std::vector<double>& load = forecast.fill.empty() ? forecast.load : forecast.fill;
  if (!forecast.vacuum.empty()) {
    plot.above = {{.label = with_unit("Load and vacuum", unit::kPa), .from_zero = true},
                  curve(forecast, view, "Load", Style::line,
                        [&](std::size_t i) { return forecast.load[i] + forecast.vacuum[i]; })};
  } else if (!load.empty())
    plot.above = {
        {.label = forecast.fill.empty() ? with_unit("Load", unit::kPa) : with_unit("Fill", unit::m), .from_zero = true},
        curve(forecast, view, "Load", Style::line, [&](std::size_t i) { return load[i]; })};
  return plot;
}

/// A row for each parameter, under its name.
Figure parameter_figure(const Outlook& outlook) {
  constexpr std::size_t most = 14;
  std::vector<studies::Belief> beliefs = outlook.beliefs;
  std::erase_if(beliefs, [](const auto& one) { return !(one.prior.low > 0 && one.prior.high > one.prior.low); });
  const auto moved = [](const studies::Belief& one) {
    return std::hypot(std::log(one.posterior.low / one.prior.low), std::log(one.posterior.high / one.prior.high)) /
           std::log(one.prior.high / one.prior.low);
  };
  std::ranges::stable_sort(beliefs, std::greater(), moved);
  beliefs.resize(std::min(beliefs.size(), most));
  Plot plot{.x = {"Ratio to the prior's median", true},
            .y = {.label = "Rank",
                  .downward = true,
                  .whole_numbers = true,
                  .limit = static_cast<double>(beliefs.size()) + 0.5},
            .series = {{.name = "Posterior median", .style = Style::points}},
            .shapes = {{.name = "Prior", .colour = "rgba(107, 118, 133, 0.3)", .width = 11},
                       {.name = "Posterior", .colour = "#0072b2", .width = 3}}};
  double row = 0;
  for (const studies::Belief& one : beliefs) {
    ++row;
    const auto add = [&](Shape& shape, const Bounds& bounds) {
      add_segment(shape, bounds.low / one.prior.middle, row, bounds.high / one.prior.middle, row);
    };
    add(plot.shapes[0], one.prior);
    add(plot.shapes[1], one.posterior);
    add_point(plot.series[0], one.posterior.middle / one.prior.middle, row);
    plot.notes.push_back({.text = verbatim(one.key), .x = 1, .y = row - 0.5});
  }
  return {"What the readings moved", "5 to 95 % intervals, with the most changed first.",
          beliefs.empty() ? std::vector<Plot>{} : std::vector{plot}, true};
}

Figure hindsight_figure(const Forecast& forecast) {
  const auto bound = [&](double Bounds::*which) {
    return series(
        "Median", forecast.outlooks.front().hindsight, [](const studies::Hindsight& then) { return then.time / day; },
        [&](const studies::Hindsight& then) { return then.settlement.*which; }, Style::line_and_points);
  };
  return {"The forecast as the readings came in",
          fmt::format("The settlement at {}, from the readings up to each time and the whole history of load.",
                      when(forecast, forecast.dates.back())),
          {{.x = time_axis(forecast, false),
            .y = {with_unit("Forecast settlement", unit::m_of_settlement), false, true},
            .series = {bound(&Bounds::middle)},
            .shapes = {band(bound(&Bounds::low), bound(&Bounds::high))}}},
          true};
}

}  // namespace

std::vector<Figure> settlement_figures(const Forecast& forecast) {
  return {{forecast.record.times.empty() ? "Settlement in the first years" : "Settlement over the span of the readings",
           "The band is for a reading: it includes the uncertainty of the soil, the model's error and the plate's own.",
           {gauge_plot(forecast, 0, near_view(forecast))},
           true},
          {"Settlement to the last date", "", {gauge_plot(forecast, 0, whole_view(forecast))}, true}};
}

std::vector<Figure> construction_figures(const Forecast& forecast) {
  const auto line = [](Phrase name, const lab::Line& own, double from, double to, Style style) {
    return Series{std::move(name), {from, to}, {own(from), own(to)}, style};
  };
  std::vector<Figure> figures;
  if (const lab::Trend& trend = forecast.asaoka; !trend.x.empty()) {
    const double from = trend.x.front();
    const double to = std::fmax(std::fmin(trend.ultimate, 4 * trend.y.back() - 3 * from), trend.y.back());
    figures.push_back({"Asaoka's construction",
                       say("At intervals of {}, from {}. The lines meet at the ultimate settlement.",
                           amount(trend.interval, unit::days, 2), when(forecast, trend.from)),
                       {{.x = {with_unit("Settlement one interval before", unit::m_of_settlement)},
                         .y = {with_unit("Settlement", unit::m_of_settlement)},
                         .series = {{"Readings", trend.x, trend.y, Style::points},
                                    line("Fitted line", trend.line, from, to, Style::line),
                                    line("No further settlement", {0, 1}, from, to, Style::dashed)}}}});
  }
  if (const lab::Trend& trend = forecast.hyperbola; trend.x.size() > 1) {
    const auto in_days = [](double value) { return value / day; };
    constexpr UnitPair per_length{{"d/m", day}, {"d/in", day / unit::inch}};
    figures.push_back(
        {"The hyperbolic construction",
         say("t and s count from {}. The ultimate s is one over the slope.", when(forecast, trend.from)),
         {{.x = {.label = "t (d)", .from_zero = true},
           .y = {with_unit("t / s", per_length)},
           .series = {{"Readings", transformed(trend.x, in_days), transformed(trend.y, in_days), Style::points},
                      line("Fitted line", {trend.line.intercept / day, trend.line.slope}, 0, trend.x.back() / day,
                           Style::line)}}}});
  }
  return figures;
}

std::vector<Figure> gauge_figures(const Forecast& forecast) {
  std::vector<Figure> figures;
  for (std::size_t i = 1; i < std::min(forecast.record.gauges.size(), forecast.outlooks.front().traces.size()); ++i) {
    const lab::Gauge& gauge = forecast.record.gauges[i];
    figures.push_back({fmt::format("Gauge {}: {}", i + 1, gauge.name),
                       say("At {} of {}.", gauge.kind == lab::Gauge::Kind::offset_plate ? "an offset" : "a depth",
                           amount(gauge.place, unit::m)),
                       {gauge_plot(forecast, i, near_view(forecast)), gauge_plot(forecast, i, whole_view(forecast))},
                       true});
  }
  return figures;
}

void add_figures(const Forecast& forecast, Findings& findings) {
  findings.leading_figures = settlement_figures(forecast);
  const Outlook& outlook = forecast.outlooks.front();
  std::vector<Figure>& figures = findings.figures;
  if (forecast.readings_used > 0) figures.push_back(parameter_figure(outlook));
  if (outlook.hindsight.size() > 1) figures.push_back(hindsight_figure(forecast));
  append(figures, construction_figures(forecast));
  append(figures, gauge_figures(forecast));
}

}  // namespace oedo::report::forecast
