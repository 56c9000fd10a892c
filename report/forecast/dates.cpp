#include <fmt/core.h>

#include "formats/lab/field_record.hpp"
#include "report/forecast/forecast.hpp"
#include "report/page/svg_scale.hpp"

// The words for a forecast's dates and chances.
namespace oedo::report::forecast {
namespace {

std::string about_when(const Forecast& forecast, double time, double error, bool is_safe = false) {
  const auto [elapsed, calendar, is_rough, rounded] = rounded_date(forecast, time, error, is_safe);
  return (is_rough ? "about " : "") + elapsed + (calendar.empty() ? "" : " (" + calendar + ")");
}

}  // namespace

std::string calendar_date(const Forecast& forecast, double time) {
  return forecast.record.epoch && std::isfinite(time) ? format_date(*forecast.record.epoch + time) : "";
}

std::string when(const Forecast& forecast, double time) {
  const bool far = time >= 10 * year;
  const std::string years = format_number(time / year, 3) + " yr";
  std::string aside = time >= year && !far ? years : "";
  if (forecast.record.epoch) aside += (aside.empty() ? "" : ", ") + calendar_date(forecast, time);
  return (far ? years : fmt::format("day {:.0f}", time / day)) + (aside.empty() ? "" : " (" + aside + ")");
}

RoundedDate rounded_date(const Forecast& forecast, double time, double error, bool is_safe) {
  if (std::isinf(time)) return {"beyond 100 years"};
  error = std::max(std::isfinite(error) ? error : time / 2, day);
  const double unit = time >= 10 * year || error > 100 * day ? year : day;
  const double step = unit * svg::round_step(error / unit);
  const double rounded = step * (is_safe ? std::ceil(time / step - 0.01) : std::round(time / step));
  RoundedDate date{unit == day ? fmt::format("day {:.0f}", rounded / day) : format_number(rounded / year, 3) + " yr",
                   "", step > day, rounded};
  // The day, the month or the year.
  const std::size_t letters = step < 20 * day ? 10 : (step < year ? 7 : 4);
  date.calendar = calendar_date(forecast, rounded).substr(0, letters);
  return date;
}

std::string chance_of_excess(const Outlook& outlook) {
  const double share = outlook.chance_of_excess;
  if (std::isnan(share)) return "-";
  // A sample cannot show that something is certain.
  if (share < 0.01 || share > 0.99) return share < 0.01 ? "under 1 %" : "over 99 %";
  const double step = svg::round_step(std::max(100 * std::sqrt(share * (1 - share) / outlook.effective), 1.0));
  return fmt::format("about {:.0f} %", std::clamp(step * std::round(100 * share / step), 1.0, 99.0));
}

std::string action(const Forecast& forecast) {
  if (forecast.milestone == Forecast::Milestone::handover) return "hand the site over";
  if (!forecast.stops_pumps) return "remove the surcharge";
  return forecast.takes_load_off ? "stop the pumps and remove the surcharge" : "stop the pumps";
}

bool is_met(const Forecast& forecast, const Bounds& earliest) {
  return forecast.readings_used > 0 && earliest.high <= forecast.until + hour;
}

Phrase release_sentence(const Forecast& forecast, const Bounds& time, const Bounds& error) {
  const Phrase limit = amount(forecast.limit, unit::m_of_settlement);
  if (std::isinf(time.low))
    return say("No date within 100 years to {} keeps to the limit of {}.", action(forecast), limit);
  if (is_met(forecast, time))
    return say("It is 95 % sure that you can {} now, and keep to the limit of {}.", action(forecast), limit);
  const std::string even = std::isinf(time.middle) ? ""
                                                   : " The chance of keeping to it is 50 % on " +
                                                         about_when(forecast, time.middle, error.middle) + ".";
  if (std::isinf(time.high))
    return say("No date within 100 years to {} is 95 % sure to keep to the limit of {}.{}", action(forecast), limit,
               even);
  return say("To be 95 % sure of the limit of {}, {} no sooner than {}.{}", limit, action(forecast),
             about_when(forecast, time.high, error.high, true), time.middle < time.high ? even : "");
}

}  // namespace oedo::report::forecast
