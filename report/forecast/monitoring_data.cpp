#include <nlohmann/json.hpp>

#include "report/forecast/forecast.hpp"
#include "report/forecast/monitoring.hpp"

namespace oedo::report {
namespace {

using forecast::calendar_date;
using studies::Forecast;
using studies::Monitoring;
using studies::Outlook;
using studies::PlateForecast;

Table plate_table(const Monitoring& monitoring) {
  std::vector<const PlateForecast*> plates;
  for (const PlateForecast& plate : monitoring.plates) {
    if (plate.is_plate()) plates.push_back(&plate);
  }
  TableOf add("plates", plates, study_digits);
  const auto number = [&](const char* name, auto value) {
    add.numbers(name, [value](const PlateForecast* plate) {
      return plate->forecast ? static_cast<double>(value(*plate->forecast, plate->forecast->outlooks.front())) : NAN;
    });
  };
  const auto date = [&](const char* name, auto time) {
    if (!monitoring.governing().forecast->record.epoch) return;
    add.text(name, [time](const PlateForecast* plate) {
      return plate->forecast ? calendar_date(*plate->forecast, time(*plate->forecast)) : "";
    });
  };
  add.text("plate", [](const PlateForecast* plate) { return plate->station.name; });
  number("settlement_m", [](const Forecast&, const Outlook& own) { return own.settlements.back().middle; });
  number("low_m", [](const Forecast&, const Outlook& own) { return own.settlements.back().low; });
  number("high_m", [](const Forecast&, const Outlook& own) { return own.settlements.back().high; });
  number("time_s", [](const Forecast& all, const Outlook&) { return all.dates.back(); });
  number("until_s", [](const Forecast& all, const Outlook&) { return all.until; });
  date("last_reading_date", [](const Forecast& all) { return all.until; });
  number("measured_m", [](const Forecast& all, const Outlook&) { return last_settlement(all); });
  number("rate_m_per_s", [](const Forecast& all, const Outlook&) { return all.rate.rate; });
  number("consolidation", [](const Forecast&, const Outlook& own) { return own.consolidation; });
  number("residual_m", [](const Forecast&, const Outlook& own) { return own.residual.middle; });
  number("residual_low_m", [](const Forecast&, const Outlook& own) { return own.residual.low; });
  number("residual_high_m", [](const Forecast&, const Outlook& own) { return own.residual.high; });
  number("chance_of_exceeding", [](const Forecast&, const Outlook& own) { return own.chance_of_excess; });
  number("soonest_residual_m", [](const Forecast&, const Outlook& own) { return own.waits.front().residual.middle; });
  number("soonest_residual_low_m", [](const Forecast&, const Outlook& own) { return own.waits.front().residual.low; });
  number("soonest_residual_high_m",
         [](const Forecast&, const Outlook& own) { return own.waits.front().residual.high; });
  number("release_s", [](const Forecast&, const Outlook& own) { return own.earliest.high; });
  number("release_error_s", [](const Forecast&, const Outlook& own) { return own.earliest_error.high; });
  date("release_date", [&monitoring](const Forecast& all) { return release_date(monitoring, all).time; });
  number("criterion_met", [](const Forecast& all, const Outlook& own) { return forecast::is_met(all, own.earliest); });
  number("flagged", [](const Forecast&, const Outlook& own) { return own.strays.size(); });
  number("asaoka_m", [](const Forecast& all, const Outlook&) { return all.asaoka.ultimate; });
  number("hyperbola_m", [](const Forecast& all, const Outlook&) { return all.hyperbola.ultimate; });
  add.numbers("governs", [&](const PlateForecast* plate) { return plate == &monitoring.governing(); });
  add.numbers("x_m", [](const PlateForecast* plate) {
    return plate->station.coordinates.value_or(PlanPoint{NAN, NAN}).x;
  });
  add.numbers("y_m", [](const PlateForecast* plate) {
    return plate->station.coordinates.value_or(PlanPoint{NAN, NAN}).y;
  });
  add.text("warnings", [](const PlateForecast* plate) {
    return plate->forecast ? join(word(plate->forecast->notes, Severity::warning), " ").text
                           : word(plate->station.error).text;
  });
  return std::move(add.table);
}

Table curve_table(const Monitoring& monitoring) {
  struct Place {
    const PlateForecast* plate;
    std::size_t row;
    [[nodiscard]] const Forecast& all() const { return *plate->forecast; }
    [[nodiscard]] double time() const { return all().times[row]; }
    [[nodiscard]] const studies::Bounds& band() const { return all().outlooks.front().traces.front().readings[row]; }
  };
  std::vector<Place> places;
  for (const PlateForecast& plate : monitoring.plates) {
    for (std::size_t i = 0; plate.forecast && plate.is_plate() && i < plate.forecast->times.size(); ++i)
      places.push_back({&plate, i});
  }
  TableOf add("plate_curves", std::move(places), study_digits);
  add.text("plate", [](const Place& at) { return at.plate->station.name; });
  add.numbers("time_s", &Place::time, 12);
  if (monitoring.governing().forecast->record.epoch)
    add.text("date", [](const Place& at) { return calendar_date(at.all(), at.time()); });
  add.numbers("measured_m", [](const Place& at) {
    return forecast::read_at(at.all(), at.all().record.gauges.front().values, at.time());
  });
  add.numbers("settlement_m", [](const Place& at) { return at.band().middle; });
  add.numbers("low_m", [](const Place& at) { return at.band().low; });
  add.numbers("high_m", [](const Place& at) { return at.band().high; });
  add.numbers("fill_m", [](const Place& at) { return at.all().fill.empty() ? NAN : at.all().fill[at.row]; });
  add.numbers("flagged", [](const Place& at) {
    return std::ranges::count(at.all().outlooks.front().strays, at.time(), &studies::Stray::time);
  });
  return std::move(add.table);
}

}  // namespace

double last_settlement(const Forecast& forecast) {
  double last = NAN;
  const lab::FieldRecord& record = forecast.record;
  for (std::size_t i = 0; i < record.times.size() && record.times[i] <= forecast.until; ++i) {
    if (!std::isnan(record.gauges.front().values[i])) last = record.gauges.front().values[i];
  }
  return last;
}

forecast::RoundedDate release_date(const Monitoring& monitoring, const Forecast& plate) {
  const Outlook& own = plate.outlooks.front();
  const Monitoring::Release& site = monitoring.releases.front();
  return std::ranges::min({forecast::rounded_date(plate, own.earliest.high, own.earliest_error.high, true),
                           forecast::rounded_date(plate, site.earliest.high, site.error.high, true)},
                          {}, &forecast::RoundedDate::time);
}

std::vector<Table> monitoring_tables(const Monitoring& monitoring) {
  return {plate_table(monitoring), curve_table(monitoring), forecast::data(*monitoring.governing().forecast)};
}

Json monitoring_summary(const Monitoring& monitoring) {
  const Forecast& governing = *monitoring.governing().forecast;
  Json json = forecast::summary(governing);
  json.update({{"governing_plate", monitoring.governing().station.name},
               {"correlation_between_plates", monitoring.correlation}});
  for (std::size_t n = 0; n < monitoring.releases.size(); ++n) {
    const Json dates =
        forecast::earliest_entries(governing, monitoring.releases[n].earliest, monitoring.releases[n].error);
    if (n == 0) json.update(dates);
    if (const auto hypothesis = governing.outlooks[n].hypothesis)
      json["hypotheses"][std::string(letter_of(*hypothesis))].update(dates);
  }
  json["plates"] = Json::array();
  for (const PlateForecast& plate : monitoring.plates) {
    Json own{{"plate", plate.station.name}};
    if (plate.forecast) own.update(forecast::summary(*plate.forecast));
    if (!plate.forecast) own["error"] = word(plate.station.error).text;
    json["plates"].push_back(std::move(own));
  }
  return json;
}

}  // namespace oedo::report
