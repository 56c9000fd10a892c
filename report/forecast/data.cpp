#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "formats/lab/field_record.hpp"
#include "formats/units.hpp"
#include "models/lists.hpp"
#include "report/forecast/forecast.hpp"
#include "report/run/overlay.hpp"

namespace oedo::report::forecast {
namespace {

Json letter_or_null(std::optional<Hypothesis> hypothesis) {
  return hypothesis ? Json(letter_of(*hypothesis)) : Json();
}

Json date(const Forecast& forecast, double time) {
  const std::string text = calendar_date(forecast, time);
  return text.empty() ? Json() : Json(text);
}

Json settlement(const Forecast& forecast, double time, const Bounds& bounds) {
  return {{"time_s", time},
          {"date", date(forecast, time)},
          {"settlement_m", bounds.middle},
          {"low_m", bounds.low},
          {"high_m", bounds.high}};
}

Json outlook_entry(const Forecast& forecast, const Outlook& outlook) {
  Json json{{"hypothesis", letter_or_null(outlook.hypothesis)},
            {"settlements", Json::array()},
            {"residual_settlement_m", entry(outlook.residual)},
            {"chance_of_exceeding", outlook.chance_of_excess},
            {"unseen_settlement_m", entry(outlook.unseen)},
            {"consolidation", outlook.consolidation},
            {"rms_m", outlook.traces.front().misfit},
            {"log_evidence", outlook.log_evidence},
            {"parameters", Json::object()},
            {"sampler",
             {{"converged", outlook.converged},
              {"r_hat", outlook.r_hat},
              {"effective_members", outlook.effective},
              {"members", outlook.members},
              {"solves", outlook.solves}}}};
  json.update(earliest_entries(forecast, outlook.earliest, outlook.earliest_error));
  for (std::size_t i = 0; i < forecast.dates.size(); ++i)
    json["settlements"].push_back(settlement(forecast, forecast.dates[i], outlook.settlements[i]));
  for (const studies::Belief& belief : outlook.beliefs) {
    const double size = belief.dimension.unit.empty() ? 1 : parse_unit(belief.dimension.unit).value_or(Unit{}).size;
    const auto in_unit = [&](const Bounds& at) { return entry({at.low / size, at.middle / size, at.high / size}); };
    json["parameters"][belief.key] = {{"unit", belief.dimension.unit},
                                      {"spread", belief.spread},
                                      {"spread_source", source_of(belief)},
                                      {"prior", in_unit(belief.prior)},
                                      {"posterior", in_unit(belief.posterior)}};
  }
  return json;
}

Json gauges(const Forecast& forecast) {
  const auto& traces = forecast.outlooks.front().traces;
  Json json = Json::array();
  for (std::size_t i = 0; i < std::min(forecast.record.gauges.size(), traces.size()); ++i) {
    const lab::Gauge& gauge = forecast.record.gauges[i];
    json.push_back({{"name", gauge.name},
                    {"kind", kind_name(gauge)},
                    {"place_m", gauge.place},
                    {"rms_" + gauge_unit(gauge).name().text, traces[i].misfit}});
  }
  return json;
}

/// Why each null is null.
Json reasons(const Forecast& forecast) {
  const Outlook& outlook = forecast.outlooks.front();
  Json json = Json::object();
  if (!outlook.hypothesis) json["hypothesis"] = "No soil creeps.";
  if (std::isnan(outlook.traces.front().misfit)) json["rms_m"] = "There are no readings.";
  if (std::isnan(outlook.residual.middle))
    json["residual_settlement_m"] = json["chance_of_exceeding"] = "The forecast ends before it would begin.";
  if (std::isinf(outlook.earliest.high)) json["earliest_s"] = "No date within 100 years is that sure.";
  if (std::isnan(outlook.consolidation))
    json["consolidation"] = "There are no readings, or the load at the last is none or has just fallen.";
  if (std::isnan(forecast.rate.rate)) json["rate_m_per_s"] = "The plate has fewer than two readings.";
  if (!forecast.record.epoch) json["date"] = "The readings have no dates.";
  if (std::isnan(outlook.unseen.high))
    json["unseen_settlement_m"] = "with no case, what came before the plate was set cannot be told";
  return json;
}

}  // namespace

Json entry(const Bounds& bounds) {
  return {{"low", bounds.low}, {"median", bounds.middle}, {"high", bounds.high}};
}

Json earliest_entries(const Forecast& forecast, const Bounds& time, const Bounds& error) {
  return {{"earliest_s", entry(time)},
          {"earliest_error_s", entry(error)},
          {"earliest_date",
           {{"low", date(forecast, time.low)},
            {"median", date(forecast, time.middle)},
            {"high", date(forecast, time.high)}}}};
}

Table data(const Forecast& forecast) {
  TableOf add("forecast", indices_below(forecast.times.size()), study_digits);
  const auto add_read = [&](std::string name, const std::vector<double>& values) {
    add.numbers(std::move(name), [&](std::size_t row) { return read_at(forecast, values, forecast.times[row]); });
  };
  const auto add_trace = [&](const std::string& stem, const std::string& middle, const std::string& unit,
                             const studies::Trace& trace) {
    add.numbers(stem + middle + unit, [&](std::size_t row) { return trace.readings[row].middle; });
    add.numbers(stem + "low_" + unit, [&](std::size_t row) { return trace.readings[row].low; });
    add.numbers(stem + "high_" + unit, [&](std::size_t row) { return trace.readings[row].high; });
    add.numbers(stem + "model_" + unit, [&](std::size_t row) { return trace.model[row]; });
  };
  static const lab::Gauge none;
  const auto& gauges = forecast.record.gauges;
  const lab::Gauge& plate = gauges.empty() ? none : gauges.front();
  const auto& traces = forecast.outlooks.front().traces;

  add.numbers(
      "time_s", [&](std::size_t row) { return forecast.times[row]; }, 12);
  add_read("measured_m", plate.values);
  add_trace("", "settlement_", "m", traces.front());
  add.numbers("used", [&](std::size_t row) {
    const double time = forecast.times[row];
    return time <= forecast.until && !std::isnan(read_at(forecast, plate.values, time));
  });
  add.numbers("fill_m", [&](std::size_t row) { return forecast.fill.empty() ? NAN : forecast.fill[row]; });
  for (const Construction& one : constructions(forecast))
    add.numbers(one.key + "_m", [&, one](std::size_t row) { return one.at(forecast.times[row]); });
  if (!plate.as_read.empty()) add_read("as_read_m", plate.as_read);
  if (!forecast.load.empty()) add.numbers("load_kPa", [&](std::size_t row) { return forecast.load[row]; });
  if (forecast.record.epoch)
    add.text("date", [&](std::size_t row) { return calendar_date(forecast, forecast.times[row]); });
  for (std::size_t i = 1; i < std::min(gauges.size(), traces.size()); ++i) {
    const std::string stem = fmt::format("gauge{}_", i + 1);
    const std::string unit = gauge_unit(gauges[i]).name().text;
    add_read(fmt::format("{}measured_{}", stem, unit), gauges[i].values);
    add_trace(stem, unit == "m" ? "settlement_" : "excess_pressure_", unit, traces[i]);
    if (!gauges[i].as_read.empty()) add_read(fmt::format("{}as_read_{}", stem, unit), gauges[i].as_read);
  }
  if (!forecast.vacuum.empty()) add.numbers("vacuum_kPa", [&](std::size_t row) { return forecast.vacuum[row]; });
  return std::move(add.table);
}

Json summary(const Forecast& forecast) {
  const Outlook& outlook = forecast.outlooks.front();
  Json json = outlook_entry(forecast, outlook);
  json.update({{"limit_m", forecast.limit},
               {"residual_after_s", forecast.residual_after},
               {"milestone", forecast.milestone == Forecast::Milestone::removal ? "removal" : "handover"},
               {"stops_pumps", forecast.stops_pumps},
               {"rate_m_per_s", forecast.rate.rate},
               {"start_date", date(forecast, 0)},
               {"equivalent_ground", !forecast.has_case},
               {"readings_used", forecast.readings_used},
               {"until_s", forecast.until},
               {"last_lift_s", forecast.last_lift},
               {"gauges", gauges(forecast)}});
  for (const Construction& one : constructions(forecast))
    json[one.key] = {{"from_s", one.trend->from},
                     {"ultimate_m", one.trend->ultimate},
                     {"at_last_date_m", one.at(forecast.dates.back())},
                     {"doubt", one.doubt.text}};
  const std::optional<Hypothesis> better = favoured(forecast);
  json["hypotheses"] = {{"told_apart", better.has_value()}, {"favoured", letter_or_null(better)}};
  for (const Outlook& under : forecast.outlooks) {
    if (under.hypothesis)
      json["hypotheses"][std::string(letter_of(*under.hypothesis))] = outlook_entry(forecast, under);
  }
  json["hindsight"] = Json::array();
  for (const studies::Hindsight& then : outlook.hindsight) {
    json["hindsight"].push_back(settlement(forecast, then.time, then.settlement));
    json["hindsight"].back()["readings"] = then.readings;
  }
  json["flagged"] = transformed(outlook.strays, [&](const studies::Stray& one) {
    return Json{{"time_s", one.time}, {"date", date(forecast, one.time)}, {"excess_m", one.excess}};
  });
  json["reasons"] = reasons(forecast);
  return json;
}

}  // namespace oedo::report::forecast
