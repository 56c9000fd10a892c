#include <fmt/core.h>

#include "formats/lab/field_record.hpp"
#include "report/forecast/forecast.hpp"

namespace oedo::report::forecast {
namespace {

Phrase cell(double settlement) {
  return fixed(settlement, unit::m_of_settlement, 3);
}

Phrase with_bounds(const Bounds& length) {
  return say("{} ({} to {})", site_settlement_text(length.middle), cell(length.low), cell(length.high));
}

/// A sample cannot show that something is certain.
std::string chance(double share) {
  if (std::isnan(share)) return "-";
  if (share < 0.01) return "under 1 %";
  return share > 0.99 ? "over 99 %" : fmt::format("{:.0f} %", 100 * share);
}

std::string earliest(const Forecast& forecast) {
  const Bounds& time = forecast.outlooks.front().earliest;
  if (std::isnan(time.middle)) return "";
  const std::string event = forecast.milestone == Forecast::Milestone::removal ? "removing the surcharge" : "handover";
  if (std::isinf(time.low)) return fmt::format(" No date for {} within 100 years keeps to the limit.", event);
  if (time.high <= forecast.until && forecast.readings_used > 0)
    return fmt::format(" With a probability of 95 %, {} at the last reading keeps to the limit.", event);
  const auto shown = [&](double at) { return std::isinf(at) ? "beyond 100 years" : when(forecast, at); };
  return fmt::format(" To keep to the limit, the earliest date for {} is {} (90 % interval: {} to {}).", event,
                     shown(time.middle), shown(time.low), shown(time.high));
}

Phrase hypotheses(const Forecast& forecast) {
  const Outlook& first = forecast.outlooks[0];
  const Outlook& second = forecast.outlooks[1];
  std::string verdict = "The readings cannot yet tell Hypothesis A from B";
  if (const auto better = favoured(forecast))
    verdict = fmt::format("The readings favour Hypothesis {}", letter_of(*better));
  if (forecast.readings_used == 0) {
    verdict = "There are no readings to tell Hypothesis A from B";
  } else if (!first.converged || !second.converged) {
    verdict = "Hypotheses A and B cannot be compared until both samplers converge";
  } else {
    verdict += fmt::format(": their log evidence differs by {:.1f}, and {} or more is decisive",
                           std::abs(first.log_evidence - second.log_evidence), studies::telling_log_evidence);
  }
  return say(
      "{0}. The answer is under {1}, which ends at {2}; {3} ends at {4}. The figures for {3} are rough, from only {5} "
      "members: ⟦--hypothesis {3}⟧ gives it them all.",
      verdict, letter_of(first.hypothesis.value()), with_bounds(first.settlements.back()),
      letter_of(second.hypothesis.value()), with_bounds(second.settlements.back()), second.members);
}

/// How the forecast fared against the readings that it did not use, if there are any.
Phrase later_readings(const Forecast& forecast) {
  if (forecast.record.gauges.empty()) return "";
  std::size_t count = 0;
  std::size_t inside = 0;
  double miss = 0;
  for (std::size_t i = 0; i < forecast.times.size(); ++i) {
    const double read = read_at(forecast, forecast.record.gauges.front().values, forecast.times[i]);
    if (forecast.times[i] <= forecast.until || std::isnan(read)) continue;
    const Bounds& band = forecast.outlooks.front().traces.front().readings[i];
    ++count;
    if (band.low <= read && read <= band.high) ++inside;
    miss = read - band.middle;
  }
  if (count == 0) return "";
  return say("Of the later readings, which were not used, the band holds {} of {}. The last is {} {} than the median.",
             inside, count, site_settlement_text(std::abs(miss)), miss > 0 ? "more" : "less");
}

Findings::Table settlement_table(const Forecast& forecast) {
  Findings::Table table{
      "Settlement",
      {{"When", "Hypothesis", with_unit("5 % bound", unit::m_of_settlement), with_unit("Median", unit::m_of_settlement),
        with_unit("95 % bound", unit::m_of_settlement), "Chance over the limit"}}};
  const auto add = [&](const std::string& name, const Outlook& outlook, const Bounds& length, const std::string& over) {
    table.rows.push_back({name, outlook.hypothesis ? letter_of(*outlook.hypothesis) : "-", cell(length.low),
                          cell(length.middle), cell(length.high), over});
  };
  for (const Outlook& outlook : forecast.outlooks) {
    for (std::size_t i = 0; i < forecast.dates.size(); ++i)
      add(when(forecast, forecast.dates[i]), outlook, outlook.settlements[i], "");
    add("Residual", outlook, outlook.residual, chance(outlook.chance_of_excess));
  }
  return table;
}

Findings::Table construction_table(const Forecast& forecast) {
  Findings::Table table{"From the readings since the last lift alone",
                        {{"Method", with_unit("At the last date", unit::m_of_settlement),
                          with_unit("Ultimate", unit::m_of_settlement), "Doubt"}},
                        4};
  for (const Construction& one : constructions(forecast))
    table.rows.push_back({one.name, cell(one.at(forecast.dates.back())), cell(one.trend->ultimate), one.doubt});
  return table;
}

Findings::Table parameter_table(const Forecast& forecast) {
  Findings::Table table{"Parameters", {{"Key", "Prior", "Prior's spread (ln)", "5 % bound", "Median", "95 % bound"}}};
  for (const studies::Belief& belief : forecast.outlooks.front().beliefs) {
    const UnitPair own =
        belief.dimension.powers == dimension::time.powers ? time_unit(belief.prior.middle) : unit::of(belief.dimension);
    const auto shown = [&](double value) { return number_in(value, own, 3); };
    table.rows.push_back({with_unit(belief.key, own), shown(belief.prior.middle),
                          fmt::format("{:.2f}, {}", belief.spread, source_of(belief)), shown(belief.posterior.low),
                          shown(belief.posterior.middle), shown(belief.posterior.high)});
  }
  return table;
}

Phrase answer(const Forecast& forecast) {
  const Outlook& outlook = forecast.outlooks.front();
  Phrase text = outlook.converged ? "" : "Not converged. ";
  text += forecast.readings_used == 0
              ? "With no readings, from the prior alone"
              : fmt::format("From {} reading{} up to {}", forecast.readings_used,
                            forecast.readings_used == 1 ? "" : "s", when(forecast, forecast.until));
  Phrases settlements;
  for (std::size_t i = 0; i < forecast.dates.size(); ++i)
    settlements.push_back(say("{} at {}", with_bounds(outlook.settlements[i]), when(forecast, forecast.dates[i])));
  const std::vector<lab::Gauge>& gauges = forecast.record.gauges;
  const bool has_places = std::ranges::any_of(gauges, [](const lab::Gauge& one) { return one.position.has_value(); });
  text += say(", the settlement{} (with 5 and 95 % bounds) is {}.",
              has_places ? " at \"" + gauges.front().name + '"' : "", join(settlements, ", ", " and "));
  if (!std::isnan(outlook.residual.middle))
    text += say(" The residual settlement from {} to the last date is {}, and the chance that it exceeds {} is {}.",
                when(forecast, forecast.residual_after), with_bounds(outlook.residual),
                amount(forecast.limit, unit::m_of_settlement), chance(outlook.chance_of_excess));
  return text + earliest(forecast);
}

}  // namespace

std::string when(const Forecast& forecast, double time) {
  const bool far = time >= 10 * year;
  const std::string years = format_number(time / year, 3) + " yr";
  std::string aside = time >= year && !far ? years : "";
  if (forecast.record.epoch) aside += (aside.empty() ? "" : ", ") + format_date(*forecast.record.epoch + time);
  return (far ? years : fmt::format("day {:.0f}", time / day)) + (aside.empty() ? "" : " (" + aside + ")");
}

void add_text(const Forecast& forecast, Findings& findings) {
  const Outlook& outlook = forecast.outlooks.front();
  findings.answer = answer(forecast);
  Phrases& lines = findings.remarks;
  if (forecast.outlooks.size() > 1) lines.push_back(hypotheses(forecast));
  if (outlook.unseen.high >= 5e-4)
    lines.push_back(say("Settlements are as the plate reads them. Before it was set, the ground settled {}.",
                        with_bounds(outlook.unseen)));
  if (const Phrase later = later_readings(forecast); !later.empty()) lines.push_back(later);
  if (const double misfit = outlook.traces.front().misfit; std::isfinite(misfit))
    lines.push_back(
        say("The soil model misses the plate's readings by {} as a root mean square.", site_settlement_text(misfit)));
  lines.push_back(say("The sampler has {}converged. R-hat: {:.2f}. Effective sample size: {:.0f} of {}.",
                      outlook.converged ? "" : "not ", outlook.r_hat, outlook.effective, outlook.members));
  findings.tables.push_back(settlement_table(forecast));
  if (forecast.readings_used > 0) findings.tables.push_back(construction_table(forecast));
  findings.tables.push_back(parameter_table(forecast));
}

}  // namespace oedo::report::forecast
