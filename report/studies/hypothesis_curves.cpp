#include "report/studies/hypothesis_curves.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "report/series.hpp"

namespace oedo::report {
namespace {

using studies::Histories;
using RowValue = std::function<double(const Row&)>;

/// A plot against log time starts at this share of its end.
constexpr double first_plotted = 1e-6;

void add_pair(Plot& plot, const std::array<std::vector<Row>, 2>& rows, const Phrase& label, const RowValue& x,
              const RowValue& y) {
  const std::size_t colour = plot.series.size() / 2;
  for (std::size_t which = 0; which < 2; ++which) {
    Series& curve = plot.series.emplace_back(hypothesis_series(which, label, label.empty() ? which : colour));
    for (const Row& row : rows.at(which)) {
      if (x(row) > 0) add_point(curve, x(row), y(row));
    }
  }
}

Phrase amount_of(const studies::Separation& one, double value) {
  return one.depth ? amount(value, unit::kPa, 2) : settlement_text(value, 2);
}

Phrase time_to_separate(const studies::Separation& one) {
  const Phrase name =
      say("{} that is accurate to {}", one.depth ? "a piezometer at " + length_text(*one.depth) : "a plate",
          amount_of(one, one.accuracy));
  return std::isnan(one.time) ? say("{} cannot do so by the last date, since the two differ by at most {}", name,
                                    amount_of(one, one.greatest))
                              : say("{} must be read for {}", name, format_rough_time(one.time, 3));
}

}  // namespace

Series hypothesis_series(std::size_t which, const Phrase& label, std::size_t colour) {
  return {.name = say("{}{}", label.empty() ? "Hypothesis " : label + ", ", letter_at(which)),
          .style = which == 0 ? Series::Style::dashed : Series::Style::line,
          .colour = colour};
}

void add_history_figures(const Histories& histories, Findings& findings) {
  const double end = std::max(histories.rows[0].back().time, histories.rows[1].back().time);
  const DisplayUnit of_time = time_unit(end);
  const UnitPair length = unit::of_settlement(histories.height);
  const auto time = [&](const Row& row) { return row.time < first_plotted * end ? NAN : row.time / of_time.size; };
  Plot settlement{.x = {with_unit("Time", of_time), true}, .y = {with_unit("Settlement", length), false, true}};
  Plot pressure{.x = settlement.x, .y = {with_unit("Excess pore pressure", unit::kPa)}};
  Plot path{.x = {with_unit("Effective stress", unit::kPa), true}, .y = {"Strain (%)", false, true}};
  add_pair(settlement, histories.rows, "", time, [&](const Row& row) { return row.settlement / length.si.size; });
  for (std::size_t i = 0; i < histories.depths.size(); ++i) {
    const Phrase depth = length_text(histories.depths[i], 3);
    add_pair(pressure, histories.rows, depth, time, [i](const Row& row) { return row.probes[i].excess_pressure; });
    add_pair(
        path, histories.rows, depth, [i](const Row& row) { return row.probes[i].effective_stress; },
        [i](const Row& row) { return 100 * row.probes[i].strain; });
  }
  const Phrase of = say("For a thickness of {}. A is dashed.", length_text(histories.height));
  findings.add_figure({"Settlement against time", of, {settlement}});
  findings.add_figure({"Pore pressure at several depths", of + " Under B, creep sustains the pressure.", {pressure}});
  findings.add_figure(
      {"Strain against effective stress at several depths",
       of + " Under A every depth follows the end-of-primary curve. Under B, slower strain gives a lower curve.",
       {path}});
}

oedo::Table history_data(const Histories& histories) {
  using Entry = std::pair<std::string_view, const Row*>;
  std::vector<Entry> entries;
  for (std::size_t which = 0; which < 2; ++which) {
    for (const Row& row : histories.rows.at(which)) entries.emplace_back(letter_at(which), &row);
  }
  TableOf add("curves", std::move(entries), study_digits);
  const auto column = [&](const std::string& name, const RowValue& value) {
    add.numbers(name, [value](const Entry& entry) { return value(*entry.second); });
  };
  column("height_m", [&histories](const Row& /*row*/) { return histories.height; });
  add.text("hypothesis", &Entry::first);
  column("time_s", &Row::time);
  column("settlement_m", &Row::settlement);
  column("mean_excess_pressure_kPa", &Row::mean_excess_pressure);
  for (std::size_t i = 0; i < histories.depths.size(); ++i) {
    const auto of_probe = [&](std::string_view name, double PointValues::*value) {
      column(fmt::format("probe{}_{}", i + 1, name), [i, value](const Row& row) { return row.probes[i].*value; });
    };
    of_probe("excess_pressure_kPa", &PointValues::excess_pressure);
    of_probe("effective_stress_kPa", &PointValues::effective_stress);
    of_probe("strain", &PointValues::strain);
  }
  return std::move(add.table);
}

void add_separations(const studies::Comparison& comparison, Findings& findings, Json& json) {
  const std::vector<studies::Separation>& all = comparison.separations;
  if (all.empty()) return;
  Findings::Table table{"When an instrument tells A from B",
                        {{"Instrument", "Accuracy", "Greatest difference", "Told apart after"}}};
  for (const studies::Separation& one : all) {
    table.rows.push_back({one.depth ? "Piezometer at " + length_text(*one.depth) : "Settlement plate",
                          amount_of(one, one.accuracy), amount_of(one, one.greatest),
                          std::isnan(one.time) ? "not by the last date" : format_rough_time(one.time, 3)});
    const std::string unit = one.depth ? "_kPa" : "_m";
    json["instruments"].push_back({{"instrument", one.depth ? "piezometer" : "plate"},
                                   {"depth_m", one.depth.value_or(0)},
                                   {"accuracy" + unit, one.accuracy},
                                   {"greatest_difference" + unit, one.greatest},
                                   {"told_apart_s", one.time}});
  }
  findings.tables.push_back(std::move(table));
  const auto rank = [](const studies::Separation& one) {
    return std::pair(std::fmin(one.time, infinity), -one.greatest);
  };
  const auto best = std::ranges::min_element(all.begin() + 1, all.end(), {}, rank);
  findings.remarks.push_back(
      say("To tell A from B, {}; {}. They must differ by twice the accuracy. This takes the soil's values as "
          "exact: another σ'p or permeability can hide the difference for much longer, and ⟦oedo forecast⟧ allows for "
          "that.",
          time_to_separate(all.front()), time_to_separate(*best)));
}

void add_surcharges(const studies::Comparison& comparison, Findings& findings, Json& json) {
  const studies::SurchargeTrial& trial = comparison.surcharges;
  if (trial.results.empty()) return;
  const DisplayUnit of_time = time_unit(trial.followed);
  const UnitPair length = unit::of_settlement(comparison.histories.height);
  Plot plot{.x = {with_unit("Time since removal", of_time), true},
            .y = {with_unit("Further settlement", length), false, true}};
  Findings::Table table{
      fmt::format("Settlement in the {} after a surcharge comes off", format_rough_time(trial.followed, 3)),
      {{with_unit("Surcharge", unit::kPa), with_unit("Under A", length), with_unit("Under B", length)}},
      0};
  json["surcharges"] = {{"held_s", trial.held}, {"followed_s", trial.followed}};
  for (const auto& [surcharge, rows] : trial.results) {
    add_pair(
        plot, rows, amount(surcharge, unit::kPa, 3), [&](const Row& row) { return row.stage_time / of_time.size; },
        [&](const Row& row) { return row.settlement / length.si.size; });
    const double a = rows[0].empty() ? NAN : rows[0].back().settlement;
    const double b = rows[1].empty() ? NAN : rows[1].back().settlement;
    table.rows.push_back({number_in(surcharge, unit::kPa, 3), fixed(a, length, 3), fixed(b, length, 3)});
    json["surcharges"]["trials"].push_back(
        {{"surcharge_kPa", surcharge}, {"settlement_A_m", a}, {"settlement_B_m", b}});
  }
  findings.tables.push_back(std::move(table));
  findings.figures.push_back(
      {"Creep after a surcharge",
       say("The last load is held for {}, until A's primary consolidation ends. A wide surcharge is then added for "
           "as long, and taken off. A is dashed, and swelling is negative.",
           format_rough_time(trial.held, 3)),
       {plot}});
}

}  // namespace oedo::report
