#include "report/run/overlay.hpp"

#include <nlohmann/json.hpp>

#include "report/run/site_figures.hpp"

namespace oedo::report {
namespace {

using Kind = lab::Gauge::Kind;
using studies::GaugeOverlay;

constexpr std::size_t most_gauges = 40;

/// The first view ends soon after the last reading, as a case often runs on for decades.
Plot plot_of(const Run& run, const GaugeOverlay& one) {
  const auto in_days = [](Phrase name, const std::vector<double>& times, const std::vector<double>& values,
                          Series::Style style) {
    Series line{.name = std::move(name), .style = style};
    for (const std::size_t i : spread(times.size(), most_rows)) add_point(line, times[i] / day, values[i]);
    return line;
  };
  Plot plot{.name = verbatim(one.gauge.name),
            .x = {.label = "Time (d)", .from_zero = true},
            .y = gauge_axis(one.gauge),
            .series = {in_days("Computed", one.curve_times, one.curve, Series::Style::line),
                       in_days("Measured", one.times, one.measured, Series::Style::points)}};
  if (const double limit = 1.25 * one.times.back(); limit > 0 && limit < one.curve_times.back())
    plot.x.limit = limit / day;
  if (!one.gauge.as_read.empty()) {
    std::vector<double> times;
    std::vector<double> values;
    for (std::size_t i = 0; i < one.gauge.as_read.size(); ++i) {
      if (std::isnan(one.gauge.as_read[i]) || one.gauge.as_read[i] == one.gauge.values[i]) continue;
      times.push_back(run.overlay->record.times[i]);
      values.push_back(one.gauge.as_read[i] + one.zero);
    }
    plot.series.push_back(in_days("As read", times, values, Series::Style::faint_points));
  }
  const bool fill = run.input.problem.fill.has_value();
  const Label load = fill ? with_unit("Fill", unit::m) : with_unit("Load", unit::kPa);
  const auto days = [](const Row& row) { return row.time / day; };
  plot.above = {{.label = load, .from_zero = true},
                series(load, run.solution.dense_rows(), days, fill ? &Row::fill : &Row::total_stress)};
  return plot;
}

}  // namespace

Phrases overlay_sentences(const Run& run) {
  if (!run.overlay) return {};
  Phrases sentences;
  for (const GaugeOverlay& one : run.overlay->gauges) {
    const auto shown = [&](double value) { return amount(value, gauge_unit(one.gauge), 3); };
    sentences.push_back(say(
        R"(Against "{}" ({} reading{}) the root mean square difference is {}. On day {:g} the case gives {}, and the reading is {}.)",
        one.gauge.name, one.times.size(), one.times.size() == 1 ? "" : "s", shown(one.root_mean_square()),
        one.times.back() / day, shown(one.computed.back()), shown(one.measured.back())));
  }
  return sentences;
}

std::string_view kind_name(const lab::Gauge& gauge) {
  constexpr std::array names{"plate", "offset_plate", "deep_plate", "piezometer"};
  return names.at(static_cast<std::size_t>(gauge.kind));
}

UnitPair gauge_unit(const lab::Gauge& gauge) {
  return gauge.kind == Kind::piezometer ? unit::kPa : unit::m_of_settlement;
}

Axis gauge_axis(const lab::Gauge& gauge) {
  const bool is_plate = gauge.kind != Kind::piezometer;
  return {with_unit(is_plate ? "Settlement" : "Excess pore pressure", gauge_unit(gauge)), false, is_plate, true};
}

std::vector<Figure> overlay_figures(const Run& run) {
  if (!run.overlay) return {};
  std::vector<Figure> figures{
      {"Settlement against the readings", "The case as it is given: nothing is fitted.", {}, true},
      {"Pore pressure against the readings", "On the main vertical. With drains, the mean between them.", {}, true}};
  for (const GaugeOverlay& one : run.overlay->gauges) {
    std::vector<Plot>& plots = figures[one.gauge.kind == Kind::piezometer ? 1 : 0].plots;
    if (plots.size() < most_gauges) plots.push_back(plot_of(run, one));
  }
  return figures;
}

void add_overlay_summary(const Run& run, Json& summary) {
  if (!run.overlay) return;
  Json gauges = Json::array();
  for (const GaugeOverlay& one : run.overlay->gauges) {
    const std::string unit = "_" + gauge_unit(one.gauge).name().text;
    Json entry{{"name", one.gauge.name},
               {"kind", kind_name(one.gauge)},
               {one.gauge.kind == Kind::offset_plate ? "offset_m" : "depth_m", one.gauge.place},
               {"readings", one.times.size()},
               {"rms" + unit, one.root_mean_square()},
               {"mean_difference" + unit, one.mean_difference()}};
    if (const auto& place = one.gauge.position) entry["position_m"] = {place->x, place->y};
    if (one.gauge.kind != Kind::piezometer) entry["zero_m"] = one.zero;
    gauges.push_back(std::move(entry));
  }
  summary["readings"] = {{"file", run.overlay->record.name},
                         {"rms_m", gauges.empty() ? Json() : gauges[0].value("rms_m", Json())},
                         {"gauges", gauges},
                         {"assumptions", texts_json(run.overlay->record.notes, Severity::note)}};
}

}  // namespace oedo::report
