#include <fmt/core.h>

#include "report/forecast/forecast.hpp"

namespace oedo::report::forecast {
namespace {

Phrase cell(double settlement) {
  return fixed(settlement, unit::m_of_settlement, 3);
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
  return say("{0}. The answer is under {1}, which ends at {2}; {3} ends at {4}. Under {3}: {5}", verdict,
             letter_of(first.hypothesis.value()), with_bounds(first.settlements.back()),
             letter_of(second.hypothesis.value()), with_bounds(second.settlements.back()),
             release_sentence(forecast, second.earliest, second.earliest_error));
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

}  // namespace

Phrase with_bounds(const Bounds& length) {
  return say("{} ({} to {})", site_settlement_text(length.middle), cell(length.low), cell(length.high));
}

Phrase caution(const Forecast& forecast) {
  if (has_code(forecast.notes, "plates-pooled"))
    return "One column of ground cannot fit these plates: use ⟦--each-plate⟧. ";
  if (has_code(forecast.notes, "load-has-just-fallen"))
    return "The load falls at the last readings, so check the warnings first. ";
  const bool misses = has_code(forecast.notes, "model-misses-gauge") || has_code(forecast.notes, "model-misses-rate");
  return misses ? "The model cannot follow the readings, so trust this forecast only for a short time ahead. " : "";
}

Phrase stray_sentence(const Forecast& forecast) {
  constexpr std::size_t most = 8;
  const std::vector<studies::Stray>& strays = forecast.outlooks.front().strays;
  Phrases parts;
  for (const auto& [time, excess] : std::span(strays).last(std::min(most, strays.size())))
    parts.push_back(
        say("{}, {} {}", when(forecast, time), site_settlement_text(std::abs(excess)), excess > 0 ? "more" : "less"));
  if (parts.empty()) return "";
  return say("{} reading{} left the 99 % band that the earlier readings gave{}: {}.", strays.size(),
             strays.size() == 1 ? "" : "s", strays.size() > most ? ", most lately" : "", join(parts, "; "));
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
    add("Residual", outlook, outlook.residual, chance_of_excess(outlook));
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

Phrase residual_sentence(const Forecast& forecast) {
  const Outlook& outlook = forecast.outlooks.front();
  if (std::isnan(outlook.residual.middle)) return "";
  const std::string plan = std::isnan(forecast.planned_removal) ? "The"
                                                                : fmt::format("If you {} on {}, the", action(forecast),
                                                                              when(forecast, forecast.planned_removal));
  return say(" {} residual settlement from {} to the last date is {}, and the chance that it exceeds {} is {}.", plan,
             when(forecast, forecast.residual_after), with_bounds(outlook.residual),
             amount(forecast.limit, unit::m_of_settlement), chance_of_excess(outlook));
}

Phrase answer(const Forecast& forecast) {
  const Outlook& outlook = forecast.outlooks.front();
  Phrase text = caution(forecast) + (outlook.converged ? "" : "Not converged. ");
  text += forecast.readings_used == 0
              ? "With no readings, from the prior alone"
              : fmt::format("From {} reading{} up to {}", forecast.readings_used,
                            forecast.readings_used == 1 ? "" : "s", when(forecast, forecast.until));
  Phrases settlements;
  for (std::size_t i = 0; i < forecast.dates.size(); ++i)
    settlements.push_back(say("{} at {}", with_bounds(outlook.settlements[i]), when(forecast, forecast.dates[i])));
  const std::vector<lab::Gauge>& gauges = forecast.record.gauges;
  const bool is_named = !gauges.empty() && gauges.front().has_readings() &&
                        !gauges.front().name.starts_with("Column ") &&
                        (std::ranges::count(gauges, lab::Gauge::Kind::plate, &lab::Gauge::kind) > 1 ||
                         gauges.front().position || gauges.front().name.find_first_of("0123456789") != npos);
  text += say(", the settlement{} (with 5 and 95 % bounds) is {}.",
              is_named ? " at \"" + gauges.front().name + '"' : "", join(settlements, ", ", " and "));
  return text + residual_sentence(forecast) + " " +
         release_sentence(forecast, outlook.earliest, outlook.earliest_error);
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
  if (const Phrase strays = stray_sentence(forecast); !strays.empty()) lines.push_back(strays);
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
