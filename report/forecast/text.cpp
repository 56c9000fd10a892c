#include <fmt/core.h>

#include "formats/lab/field_record.hpp"
#include "formats/units.hpp"
#include "report/columns.hpp"
#include "report/forecast/parts.hpp"

namespace oedo::report::forecast {
namespace {

std::string with_bounds(const Bounds& length) {
  return fmt::format("{} m ({} to {})", metres(length.middle), metres(length.low), metres(length.high));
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
    return fmt::format(" It is 95 % sure that {} at the last reading keeps to the limit.", event);
  const auto shown = [&](double at) { return std::isinf(at) ? "beyond 100 years" : when(forecast, at); };
  return fmt::format(" To keep to the limit, the earliest date for {} is {}; it is 5 % sure at {}, and 95 % sure {}{}.",
                     event, shown(time.middle), shown(time.low), std::isinf(time.high) ? "only " : "at ",
                     shown(time.high));
}

std::string hypotheses(const Forecast& forecast) {
  const Outlook& first = forecast.outlooks[0];
  const Outlook& second = forecast.outlooks[1];
  std::string verdict = "The readings cannot yet tell Hypothesis A from B";
  if (favoured(forecast) != 0) verdict = fmt::format("The readings favour Hypothesis {}", favoured(forecast));
  if (forecast.readings_used == 0) {
    verdict = "There are no readings to tell Hypothesis A from B";
  } else if (!first.converged || !second.converged) {
    verdict = "Hypotheses A and B cannot be weighed until both samplers converge";
  } else {
    verdict += fmt::format(": their log evidence differs by {:.1f}, and {} is telling",
                           std::abs(first.log_evidence - second.log_evidence), studies::telling_log_evidence);
  }
  return fmt::format(
      "{0}. The answer is under {1}, which ends at {2}; {3} ends at {4}. The figures for {3} are rough, from only {5} "
      "members: ⟦--hypothesis {3}⟧ gives it them all.",
      verdict, first.hypothesis, with_bounds(first.settlements.back()), second.hypothesis,
      with_bounds(second.settlements.back()), second.members);
}

/// How the forecast fared against the readings that it did not use, if there are any.
std::string later_readings(const Forecast& forecast) {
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
  return fmt::format(
      "Of the later readings, which were not used, the band holds {} of {}. The last is {} m {} than the median.",
      inside, count, metres(std::abs(miss)), miss > 0 ? "more" : "less");
}

Findings::Table settlement_table(const Forecast& forecast) {
  Findings::Table table{
      "Settlement", {{"When", "Hypothesis", "5 % bound (m)", "Median (m)", "95 % bound (m)", "Chance over the limit"}}};
  const auto add = [&](const std::string& name, const Outlook& outlook, const Bounds& length, const std::string& over) {
    table.rows.push_back({name, std::string(1, outlook.hypothesis != 0 ? outlook.hypothesis : '-'), metres(length.low),
                          metres(length.middle), metres(length.high), over});
  };
  for (const Outlook& outlook : forecast.outlooks) {
    for (std::size_t i = 0; i < forecast.dates.size(); ++i)
      add(when(forecast, forecast.dates[i]), outlook, outlook.settlements[i], "");
    add("Residual", outlook, outlook.residual, chance(outlook.chance_of_excess));
  }
  return table;
}

Findings::Table construction_table(const Forecast& forecast) {
  Findings::Table table{
      "From the readings since the last lift alone", {{"Method", "At the last date (m)", "Ultimate (m)", "Doubt"}}, 4};
  for (const Construction& one : constructions(forecast))
    table.rows.push_back({one.name, metres(one.at(forecast.dates.back())), metres(one.trend->ultimate), one.doubt});
  return table;
}

Findings::Table parameter_table(const Forecast& forecast) {
  Findings::Table table{"Parameters", {{"Key", "Prior", "Prior's spread (ln)", "5 % bound", "Median", "95 % bound"}}};
  for (const studies::Belief& belief : forecast.outlooks.front().beliefs) {
    const std::string_view name = belief.dimension.unit;
    const DisplayUnit unit = belief.dimension.powers == dimension::time.powers
                                 ? time_unit(belief.prior.middle)
                                 : DisplayUnit{name, parse_unit(name)->size};
    const auto shown = [&](double value) { return format_number(value / unit.size, 3); };
    table.rows.push_back({name.empty() ? belief.key : with_unit(belief.key, unit), shown(belief.prior.middle),
                          fmt::format("{:.2f}, {}", belief.spread, source_of(belief)), shown(belief.posterior.low),
                          shown(belief.posterior.middle), shown(belief.posterior.high)});
  }
  return table;
}

}  // namespace

std::string when(const Forecast& forecast, double time) {
  const bool far = time >= 10 * year;
  const std::string years = format_number(time / year, 3) + " yr";
  std::string aside = time >= year && !far ? years : "";
  if (forecast.record.epoch) aside += (aside.empty() ? "" : ", ") + format_date(*forecast.record.epoch + time);
  return (far ? years : fmt::format("day {:.0f}", time / day)) + (aside.empty() ? "" : " (" + aside + ")");
}

std::string answer(const Forecast& forecast) {
  const Outlook& outlook = forecast.outlooks.front();
  std::string text = outlook.converged ? "" : "Not converged. ";
  text += forecast.readings_used == 0
              ? "With no readings, from the prior alone"
              : fmt::format("From {} reading{} up to {}", forecast.readings_used,
                            forecast.readings_used == 1 ? "" : "s", when(forecast, forecast.until));
  text += ", the settlement (with 5 and 95 % bounds) is ";
  for (std::size_t i = 0; i < forecast.dates.size(); ++i) {
    if (i > 0) text += i + 1 == forecast.dates.size() ? " and " : ", ";
    text += fmt::format("{} at {}", with_bounds(outlook.settlements[i]), when(forecast, forecast.dates[i]));
  }
  text += ".";
  if (!std::isnan(outlook.residual.middle))
    text += fmt::format(
        " The residual settlement from {} to the last date is {}, and the chance that it exceeds {} m is {}.",
        when(forecast, forecast.residual_after), with_bounds(outlook.residual), format_number(forecast.limit),
        chance(outlook.chance_of_excess));
  return text + earliest(forecast);
}

std::vector<std::string> remarks(const Forecast& forecast) {
  const Outlook& outlook = forecast.outlooks.front();
  std::vector<std::string> lines;
  if (forecast.outlooks.size() > 1) lines.push_back(hypotheses(forecast));
  if (!forecast.has_case)
    lines.emplace_back(
        "There is no case, so the ground is an equivalent one that settles as the plate does. Its parameters are not "
        "those of the real soil.");
  if (std::isnan(outlook.unseen.high))
    lines.emplace_back(
        "Settlements are as the plate reads them. What came before it was set cannot be told without a case.");
  if (outlook.unseen.high >= 5e-4)
    lines.push_back(fmt::format("Settlements are as the plate reads them. Before it was set, the ground settled {}.",
                                with_bounds(outlook.unseen)));
  if (const std::string later = later_readings(forecast); !later.empty()) lines.push_back(later);
  std::string fit;
  if (std::isfinite(outlook.traces.front().misfit))
    fit = fmt::format("The soil model misses the plate's readings by {} m as a root mean square. ",
                      metres(outlook.traces.front().misfit));
  lines.push_back(fit + fmt::format("The sampler has {}converged: R-hat is {:.2f}, and {} members are worth {:.0f}.",
                                    outlook.converged ? "" : "not ", outlook.r_hat, outlook.members,
                                    outlook.effective));
  return lines;
}

std::vector<Findings::Table> tables(const Forecast& forecast) {
  std::vector<Findings::Table> all{settlement_table(forecast)};
  if (forecast.readings_used > 0) all.push_back(construction_table(forecast));
  all.push_back(parameter_table(forecast));
  if (forecast.assumptions.empty()) return all;
  all.push_back({"Assumptions", {{"What was assumed"}}});
  for (const std::string& assumption : forecast.assumptions) all.back().rows.push_back({assumption});
  return all;
}

}  // namespace oedo::report::forecast
