#include <nlohmann/json.hpp>

#include "report/creep.hpp"
#include "report/series.hpp"
#include "report/studies/hypothesis_curves.hpp"
#include "report/studies/studies.hpp"
#include "solver/hypothesis.hpp"
#include "studies/run_notes.hpp"

namespace oedo {
namespace {

using Style = report::Series::Style;
using studies::Comparison;

/// Of the specimen in which the two agree: the case's own, or the test of the first soil that creeps.
double matched_height(const Comparison& comparison) {
  const Problem& problem = comparison.cases[0];
  return comparison.is_matched ? problem.height()
                               : problem.first_creeping_layer()->creep->test_height.value_or(usual_test_height);
}

Phrase answer_of(const Case& input, const Comparison& comparison) {
  if (input.is_ground) {
    const auto [a, b] = comparison.dates.back().settlement;
    if (std::isnan(a + b))
      return "A forecast stopped before the last date, so there is no answer. ⟦oedo run⟧ shows why.";
    return say("After {}, Hypothesis B forecasts a settlement of {} and Hypothesis A {}: B's is {} {}.",
               format_time(comparison.dates.back().time), settlement_text(b), settlement_text(a),
               settlement_text(std::abs(b - a)), b >= a ? "more" : "less");
  }
  const studies::AtHeight& thickest = comparison.heights.back();
  const double a = thickest.under[0].strain;
  const double b = thickest.under[1].strain;
  if (std::isnan(a + b))
    return "The thickest specimen did not reach the end of primary consolidation, so there is no answer.";
  return say(
      "Matched at {}, the hypotheses give {} of this soil a strain at the end of primary consolidation of {:.2f} % "
      "under B and {:.2f} % under A: a difference of {}.",
      length_text(matched_height(comparison)), length_text(thickest.height), 100 * b, 100 * a,
      settlement_text(std::abs(b - a) * thickest.height));
}

/// One height under one hypothesis, with one of its rows in a table that has them all.
struct Entry {
  double height;
  std::size_t which;
  const studies::Consolidation* result;
  const Row* row = nullptr;
};

std::vector<Entry> entries_of(const Comparison& comparison) {
  std::vector<Entry> entries;
  for (const studies::AtHeight& at : comparison.heights) {
    for (std::size_t which = 0; which < 2; ++which) entries.push_back({at.height, which, &at.under.at(which)});
  }
  return entries;
}

Table data_of(const Comparison& comparison) {
  TableOf add("hypotheses", entries_of(comparison), study_digits);
  add.numbers("height_m", &Entry::height);
  add.text("hypothesis", [](const Entry& entry) { return report::letter_at(entry.which); });
  add.numbers("eop_time_s", [](const Entry& entry) { return entry.result->end_of_primary; });
  add.numbers("eop_strain", [](const Entry& entry) { return entry.result->strain; });
  add.text("note", [](const Entry& entry) {
    return entry.result->failure ? word(studies::cause_of(*entry.result->failure)).text : "";
  });
  return std::move(add.table);
}

/// The last load at each height.
Table thickness_data(const Comparison& comparison) {
  std::vector<Entry> entries;
  for (const Entry& entry : entries_of(comparison)) {
    for (const Row& row : entry.result->rows) entries.push_back({entry.height, entry.which, entry.result, &row});
  }
  TableOf add("thickness_curves", std::move(entries), study_digits);
  add.numbers("height_m", &Entry::height);
  add.text("hypothesis", [](const Entry& entry) { return report::letter_at(entry.which); });
  add.numbers("stage_time_s", [](const Entry& entry) { return entry.row->stage_time; });
  add.numbers("strain", [](const Entry& entry) { return entry.row->strain; });
  add.numbers("mean_excess_pressure_kPa", [](const Entry& entry) { return entry.row->mean_excess_pressure; });
  return std::move(add.table);
}

Findings::Table height_table(const Comparison& comparison) {
  std::vector<double> times;
  for (const studies::AtHeight& at : comparison.heights)
    times.insert(times.end(), {at.under[0].end_of_primary, at.under[1].end_of_primary});
  const DisplayUnit time = unit::of_times(times);
  const UnitPair length = unit::of_length(comparison.heights.back().height);
  TextTable rows{{with_unit("Thickness", length), with_unit("Time under A", time), with_unit("Time under B", time),
                  "Strain under A (%)", "Strain under B (%)"}};
  for (const studies::AtHeight& at : comparison.heights) {
    auto& row = rows.emplace_back(1, number_in(at.height, length));
    for (const auto& one : at.under)
      row.emplace_back(one.failure ? "-" : number_or_dash(one.end_of_primary / time.size));
    for (const auto& one : at.under) row.push_back(fixed(one.strain, unit::percent, 2));
  }
  return {"At the end of primary consolidation", std::move(rows), 0};
}

void add_heights(const Comparison& comparison, Findings& findings, Json& json) {
  report::Plot by_time{.x = {"Time under the last load (d)", true}, .y = {"Strain (%)", false, true}};
  report::Plot by_factor{.x = {with_unit("t / H²", {{"s/m²", 1}, {"s/ft²", 1 / square(unit::foot)}}), true},
                         .y = by_time.y};
  report::Plot by_height{.x = {with_unit("Thickness", unit::m), true},
                         .y = {"Strain (%)", false, true, true},
                         .series = {{.name = "Hypothesis A", .style = Style::line_and_points},
                                    {.name = "Hypothesis B", .style = Style::line_and_points}}};
  for (const auto& [height, which, result, row] : entries_of(comparison)) {
    const Note cause = result->failure ? studies::cause_of(*result->failure) : Note();
    if (cause)
      findings.notes.push_back(
          Note::warning("height-fails", {{"height", height, Measure::length}, {"hypothesis", which}}).because(cause));
    findings.failed = findings.failed || result->failure;
    json["heights"].push_back({{"height_m", height},
                               {"hypothesis", report::letter_at(which)},
                               {"eop_time_s", result->end_of_primary},
                               {"eop_strain", result->strain},
                               {"note", word(cause).text}});
    add_point(by_height.series[which], height, 100 * result->strain);
    report::Series curve = report::hypothesis_series(which, length_text(height), by_time.series.size() / 2);
    for (const Row& point : result->rows) {
      if (point.stage_time < 1e-4 * result->end_of_primary) continue;
      add_point(curve, point.stage_time / day, 100 * point.strain);
    }
    by_time.series.push_back(curve);
    for (double& time : curve.x) time *= day / square(height);
    by_factor.series.push_back(std::move(curve));
  }
  findings.tables.push_back(height_table(comparison));
  findings.data = {data_of(comparison), report::history_data(comparison.histories), thickness_data(comparison)};
  if (comparison.heights.size() > 1) findings.add_figure({"End-of-primary strain against thickness", "", {by_height}});
  findings.add_figure({"Strain against log time", "A is dashed.", {by_time}});
  findings.add_figure(
      {"Strain against t / H²", "Under A, weightless specimens share one curve for one load step.", {by_factor}});
}

void add_dates(const Comparison& comparison, Findings& findings, Json& json) {
  const DisplayUnit of_time = time_unit(comparison.dates.back().time);
  const UnitPair length = unit::of_settlement(100 * comparison.dates.back().settlement[1]);
  const auto shown = [&](double settlement) { return fixed(settlement, length, 3); };
  Findings::Table table{"Settlement forecasts",
                        {{with_unit("Time", of_time), with_unit("Under A", length), with_unit("Under B", length),
                          with_unit("B less A", length)}},
                        0};
  for (const studies::AtDate& at : comparison.dates) {
    const auto [a, b] = at.settlement;
    findings.failed = findings.failed || std::isnan(a + b);
    table.rows.push_back({format_number(at.time / of_time.size), shown(a), shown(b), shown(b - a)});
    json["forecasts"].push_back(
        {{"time_s", at.time}, {"settlement_A_m", a}, {"settlement_B_m", b}, {"difference_m", b - a}});
  }
  findings.tables.push_back(std::move(table));
}

void add_stage_ends(const Comparison& comparison, Findings& findings, Json& json) {
  std::vector<double> times;
  for (const studies::StageDate& at : comparison.stage_ends) times.insert(times.end(), at.time.begin(), at.time.end());
  const DisplayUnit of_time = unit::of_times(times);
  Findings::Table table{"When each stage that waits for a condition ends",
                        {{"Stage", with_unit("Under A", of_time), with_unit("Under B", of_time)}}};
  const auto shown = [&](double time) { return number_or_dash(time / of_time.size, 4); };
  for (const studies::StageDate& at : comparison.stage_ends) {
    const auto [a, b] = at.time;
    table.rows.push_back({std::to_string(at.stage), shown(a), shown(b)});
    json["stage_ends"].push_back({{"stage", at.stage}, {"time_A_s", a}, {"time_B_s", b}});
  }
  findings.tables.push_back(std::move(table));
}

void add_rates(const Comparison& comparison, Findings& findings, Json& json) {
  Findings::Table table{"Apparent σ'p of a CRS test, by Butterfield's construction",
                        {{"Rate (1/s)", with_unit("Under A", unit::kPa), with_unit("Under B", unit::kPa)}},
                        0};
  report::Plot plot{.x = {"Strain rate (1/s)", true},
                    .y = {.label = with_unit("σ′_{p}", unit::kPa), .from_zero = true},
                    .series = {{.name = "Hypothesis A", .style = Style::line_and_points},
                               {.name = "Hypothesis B", .style = Style::line_and_points}}};
  for (const studies::AtRate& at : comparison.rates) {
    const auto [a, b] = at.preconsolidation;
    table.rows.push_back({number_or_dash(at.rate), number_in(a, unit::kPa, 3), number_in(b, unit::kPa, 3)});
    json["crs"].push_back({{"rate_per_s", at.rate}, {"preconsolidation_A_kPa", a}, {"preconsolidation_B_kPa", b}});
    add_point(plot.series[0], at.rate, a);
    add_point(plot.series[1], at.rate, b);
  }
  findings.tables.push_back(std::move(table));
  findings.add_figure({"Apparent σ'p against CRS rate",
                       "Leroueil's test. Under B the yield stress rises with the rate. Under A it does so only below "
                       "the strain rate at the end of primary consolidation, where the soil has time to creep.",
                       {plot}});
}

}  // namespace

Findings hypothesis_findings(const Case& input, const Comparison& comparison) {
  const Problem& under_a = comparison.cases[0];
  Findings findings{.answer = answer_of(input, comparison), .notes = comparison_notes(under_a)};
  append(findings.notes, comparison.notes);
  Json json{{"matched_height_m", matched_height(comparison)}};
  for (const Layer& layer : under_a.layers)
    json["virgin_line_shifts"].push_back(layer.creep ? curve_shift(under_a, layer).ratio() : NAN);
  json["creep"] = creep_summary(under_a)["creep"];
  for (Json& entry : json["creep"]) {
    entry.erase("hypothesis");
    entry["derived"] = entry["derived"].get<bool>() ? "A" : "B";
  }
  json["probe_depths_m"] = comparison.histories.depths;

  // A site leads with its history, and a specimen with its thicknesses.
  if (!comparison.dates.empty()) {
    add_dates(comparison, findings, json);
    report::add_history_figures(comparison.histories, findings);
  }
  report::add_separations(comparison, findings, json);
  if (!comparison.stage_ends.empty()) add_stage_ends(comparison, findings, json);
  add_heights(comparison, findings, json);
  if (comparison.dates.empty()) report::add_history_figures(comparison.histories, findings);
  report::add_surcharges(comparison, findings, json);
  if (!comparison.rates.empty()) add_rates(comparison, findings, json);
  findings.finish("hypotheses", input, json);
  return findings;
}

}  // namespace oedo
