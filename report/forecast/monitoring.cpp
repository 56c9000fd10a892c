#include "report/forecast/monitoring.hpp"

#include <nlohmann/json.hpp>

#include "report/forecast/forecast.hpp"
#include "report/series.hpp"

namespace oedo::report {
namespace {

using studies::Forecast;
using studies::Monitoring;
using studies::Outlook;
using studies::PlateForecast;

/// The plates, led by the one that governs.
std::vector<const PlateForecast*> in_order(const Monitoring& monitoring) {
  std::vector<const PlateForecast*> all{&monitoring.governing()};
  for (const PlateForecast& plate : monitoring.plates) {
    if (&plate != all.front()) all.push_back(&plate);
  }
  return all;
}

bool is_met_at(const PlateForecast& plate) {
  return plate.forecast && forecast::is_met(*plate.forecast, plate.forecast->outlooks.front().earliest);
}

/// A note that several plates have is given once, under their names; or under none, if all have it.
Notes notes_of_plates(const Monitoring& monitoring) {
  constexpr std::size_t most_named = 8;
  std::vector<std::pair<Note, Phrases>> groups;
  std::map<std::string, std::size_t> places;
  std::size_t count = 0;
  for (const PlateForecast* plate : in_order(monitoring)) {
    if (!plate->forecast) continue;
    count += plate->is_plate() ? 1 : 0;
    for (const Note& note : plate->forecast->notes) {
      const std::size_t place = places.emplace(word(note).text, groups.size()).first->second;
      if (place == groups.size()) groups.emplace_back(note, Phrases());
      groups[place].second.emplace_back(plate->station.name);
    }
  }
  return transformed(groups, [&](const std::pair<Note, Phrases>& group) {
    Phrases names = group.second;
    if (names.size() >= count) return group.first;
    if (names.size() > most_named) {
      names[most_named - 1] = say("{} others", names.size() - most_named + 1);
      names.resize(most_named);
    }
    return group.first.about(join(names, ", ", " and ").text);
  });
}

Findings::Table overview(const Monitoring& monitoring) {
  constexpr UnitPair per_day{{"mm/d", 1e-3 / day}, {"in/d", unit::inch / day}};
  const auto length = [](double value) { return fixed(value, unit::m_of_settlement, 3); };
  Findings::Table table{
      "The plates",
      {{"Plate", "Last reading", with_unit("Settlement", unit::m_of_settlement), with_unit("Rate", per_day),
        "Degree of consolidation (%)", with_unit("Residual at the soonest release", unit::m_of_settlement), "5 to 95 %",
        "Release, 95 % sure", "Criterion met", "Flagged readings", "Warnings"}}};
  for (const PlateForecast* plate : in_order(monitoring)) {
    if (!plate->is_plate()) continue;
    Phrases& row = table.rows.emplace_back(table.rows.front().size(), "-");
    row.front() = plate->station.name;
    row.back() = "No forecast";
    if (!plate->forecast) continue;
    const Forecast& own = *plate->forecast;
    const Outlook& outlook = own.outlooks.front();
    const auto release = release_date(monitoring, own);
    row = {plate->station.name,
           own.record.epoch ? forecast::calendar_date(own, own.until) : forecast::when(own, own.until),
           length(last_settlement(own)),
           fixed(own.rate.rate, per_day, 1),
           fixed(outlook.consolidation, unit::percent, 0),
           length(outlook.waits.front().residual.middle),
           say("{} to {}", length(outlook.waits.front().residual.low), length(outlook.waits.front().residual.high)),
           is_met_at(*plate) ? "now" : (release.calendar.empty() ? release.elapsed : release.calendar),
           !is_met_at(*plate) ? "No" : (forecast::caution(own).empty() ? "Yes" : "In doubt"),
           std::to_string(outlook.strays.size()),
           std::to_string(std::ranges::count(own.notes, Severity::warning, &Note::severity))};
  }
  return table;
}

Phrase site_answer(const Monitoring& monitoring) {
  const Forecast& own = *monitoring.governing().forecast;
  const Outlook& outlook = own.outlooks.front();
  const std::string& name = monitoring.governing().station.name;
  const auto count =
      std::ranges::count_if(monitoring.plates, [](const PlateForecast& one) { return one.forecast && one.is_plate(); });
  const auto met = std::ranges::count_if(monitoring.plates,
                                         [](const PlateForecast& one) { return one.is_plate() && is_met_at(one); });
  const auto failed = std::ranges::count_if(monitoring.plates, [](const PlateForecast& one) { return !one.forecast; });
  // A plate that is read last decides when "now" is.
  Forecast calendar{.record = {.epoch = own.record.epoch},
                    .readings_used = met == count ? 1U : 0U,
                    .limit = own.limit,
                    .milestone = own.milestone,
                    .stops_pumps = own.stops_pumps,
                    .takes_load_off = own.takes_load_off};
  for (const PlateForecast& plate : monitoring.plates)
    calendar.until = plate.forecast ? std::max(calendar.until, plate.forecast->until) : calendar.until;
  Phrase text = forecast::caution(own) + (outlook.converged ? "" : "Not converged. ");
  text += say("{} governs. It has settled {} by {}, and will have settled {} at {}.", name,
              site_settlement_text(last_settlement(own)), forecast::when(own, own.until),
              forecast::with_bounds(outlook.settlements.back()), forecast::when(own, own.dates.back()));
  text += forecast::residual_sentence(own) + " ";
  if (count > 1)
    text += say("The criterion is met now at {} of the {} plates. The dates that follow hold for the whole site. ", met,
                count);
  text += forecast::release_sentence(calendar, monitoring.releases.front().earliest, monitoring.releases.front().error);
  if (failed > 0) text += say(" That leaves out {} plate{} with no forecast.", failed, failed == 1 ? "" : "s");
  return text;
}

Phrases site_remarks(const Monitoring& monitoring) {
  const Forecast& own = *monitoring.governing().forecast;
  Phrases remarks;
  if (monitoring.releases.size() > 1) {
    const Monitoring::Release& other = monitoring.releases[1];
    const PlateForecast& plate = monitoring.plates[other.governing];
    remarks.push_back(say("These figures are under creep Hypothesis {}. Under {}, {} governs. {}",
                          letter_of(own.outlooks[0].hypothesis.value()), letter_of(own.outlooks[1].hypothesis.value()),
                          plate.station.name,
                          forecast::release_sentence(*plate.forecast, other.earliest, other.error)));
  }
  remarks.push_back(
      say("A plate meets the criterion when it is 95 % sure that it settles no more than {} after you {}. The soonest "
          "release is at its last reading, or after its last lift if that is still to come. Brackets hold the 5 and 95 "
          "% bounds. Release dates are found by sampling, and are rounded up to its error.",
          amount(own.limit, unit::m_of_settlement), forecast::action(own)));
  if (!std::isnan(monitoring.correlation))
    remarks.push_back(
        say("Each plate learns of the soil from the others. The correlation between them is found to be about {}.",
            monitoring.correlation));
  return remarks;
}

Figure plan_figure(const Monitoring& monitoring) {
  using Style = Series::Style;
  Plot plot{.x = {with_unit("Easting", unit::m)},
            .y = {with_unit("Northing", unit::m)},
            .series = {{.name = "Criterion met", .style = Style::points, .colour = 2},
                       {.name = "Not met", .style = Style::points, .colour = 0},
                       {.name = "Governs", .style = Style::points, .colour = 1},
                       {.name = "No forecast", .style = Style::faint_points}},
            .equal_scales = true};
  const bool is_crowded = monitoring.plates.size() > 40;
  for (const PlateForecast& plate : monitoring.plates) {
    if (!plate.station.coordinates || !plate.is_plate()) continue;
    const auto [x, y] = *plate.station.coordinates;
    const bool governs = &plate == &monitoring.governing();
    add_point(plot.series[!plate.forecast ? 3 : (governs ? 2 : (is_met_at(plate) ? 0 : 1))], x, y);
    const Phrase residual =
        plate.forecast ? ": " + site_settlement_text(plate.forecast->outlooks.front().waits.front().residual.middle)
                       : "";
    if (governs || !is_crowded)
      plot.notes.push_back({.text = verbatim(plate.station.name) + residual, .x = x, .y = y, .above = true});
  }
  // An unseen frame leaves room for the names.
  Range across{NAN, NAN};
  Range along{NAN, NAN};
  for (const Series& series : plot.series) {
    for (const double x : series.x) across = joined(across, {x, x});
    for (const double y : series.y) along = joined(along, {y, y});
  }
  const double margin = 0.12 * std::max({across.high - across.low, along.high - along.low, 10.0});
  plot.shapes.push_back({.x = {across.low - margin, across.high + margin},
                         .y = {along.low - margin, along.high + margin},
                         .colour = "transparent",
                         .in_legend = false});
  std::erase_if(plot.series, [](const Series& series) { return series.x.empty(); });
  return {"Plan", "Each plate, with the median of its residual settlement at the soonest release.",
          plot.series.empty() ? std::vector<Plot>() : std::vector{plot}};
}

/// `for_all` are the notes that the first sheet has.
void add_plate_sheet(const PlateForecast& plate, const Notes& for_all, Page& page) {
  page.new_sheet();
  page.heading(plate.station.name);
  const Forecast& own = *plate.forecast;
  Notes notes = own.notes;
  std::erase_if(notes, [&](const Note& note) { return std::ranges::count(for_all, note) > 0; });
  if (plate.is_plate()) page.paragraph(forecast::answer(own));
  for (const Phrase& warning : word(notes, Severity::warning)) page.warning(warning);
  if (plate.is_plate()) {
    if (const Phrase strays = forecast::stray_sentence(own); !strays.empty()) page.paragraph(strays);
    page.drawings(concatenated(forecast::settlement_figures(own), forecast::construction_figures(own)));
    page.table(forecast::construction_table(own).rows);
  }
  page.drawings(forecast::gauge_figures(own));
  page.paragraph(join(word(notes, Severity::note), " "));
}

}  // namespace

Findings monitoring_findings(const Case& input, const Monitoring& monitoring) {
  const Forecast& governing = *monitoring.governing().forecast;
  Findings findings{.answer = site_answer(monitoring),
                    .remarks = site_remarks(monitoring),
                    .notes = concatenated(monitoring.notes, notes_of_plates(monitoring)),
                    .tables = {overview(monitoring)},
                    .data = monitoring_tables(monitoring),
                    .failed = !governing.outlooks.front().converged};
  Json json = monitoring_summary(monitoring);
  forecast::add_creep(input, governing, findings, json);
  findings.finish("forecast", input, json);
  if (findings.title.empty()) findings.title = "Settlement monitoring";
  return findings;
}

Page monitoring_page(const Monitoring& monitoring, const Findings& findings, const Wording& wording) {
  Page page(findings.title, wording);
  page.paragraph(findings.answer);
  page.table(findings.tables.front().rows);
  for (const Phrase& remark : findings.remarks) page.paragraph(remark);
  // What is said of some plates only is on their own sheets.
  Notes notes = findings.notes;
  std::erase_if(notes, [&](const Note& note) {
    return !note.subject.empty() && std::ranges::count(monitoring.notes, note) == 0;
  });
  for (const Phrase& warning : word(notes, Severity::warning)) page.warning(warning);
  page.signatures();
  page.drawings({plan_figure(monitoring)});
  page.divider("Assumptions and notes");
  for (const Phrase& note : word(notes, Severity::note)) page.paragraph(note);
  for (const PlateForecast* plate : in_order(monitoring)) {
    if (plate->forecast) add_plate_sheet(*plate, notes, page);
  }
  if (!findings.case_text.empty()) page.listing("The case", findings.case_text);
  return page;
}

}  // namespace oedo::report
