#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <numbers>

#include "lab/percentile.hpp"
#include "report/studies/sweep.hpp"

namespace oedo {
namespace {

using studies::sweep_columns;
using studies::SweepPlan;
using studies::SweepRow;
using Style = report::Series::Style;
using Status = SweepRow::Status;
using Rows = std::vector<SweepRow>;

constexpr std::array percents{5.0, 50.0, 95.0};
constexpr std::size_t most_plotted_cases = 2000;

/// Of the cases that ran. NaN unless each of them has a value, since the rest would be a biased sample.
double percentile_of(const Rows& rows, std::size_t index, double percent) {
  std::vector<double> values;
  for (const SweepRow& row : rows) {
    if (index >= row.values.size()) continue;
    if (std::isnan(row.values[index])) return NAN;
    values.push_back(row.values[index]);
  }
  return lab::percentile(std::move(values), percent);
}

/// In the unit of the key's first value; a word is not plotted.
report::Figure against_keys(const SweepPlan& plan, const Rows& rows, const UnitPair& length) {
  report::Figure figure{"Final settlement against each key",
                        rows.size() > most_plotted_cases ? "A sample of the cases." : ""};
  for (std::size_t key = 0; key < plan.keys.size(); ++key) {
    const auto [axis, value] = key_axis(plan, key);
    report::Series points{.name = "Cases", .style = Style::points};
    for (std::size_t i = 0; i < rows.size(); ++i) {
      // The golden ratio picks cases that no period of a grid can line up with.
      if (std::fmod(static_cast<double>(i) * std::numbers::phi, 1) * static_cast<double>(rows.size()) >
          most_plotted_cases)
        continue;
      if (std::isnan(value(i)) || rows[i].values.empty()) continue;
      add_point(points, value(i), rows[i].values[0] / length.si.size);
    }
    if (!points.x.empty())
      figure.plots.push_back({plan.keys[key], axis, {with_unit("Settlement", length), false, true}, {points}});
  }
  return figure;
}

report::Figure against_time(const SweepPlan& plan, const std::vector<double>& times, const Rows& rows,
                            const UnitPair& length, Json& json) {
  const DisplayUnit unit = time_unit(times.back());
  report::Plot plot{.x = {with_unit("Time", unit), true}, .y = {with_unit("Settlement", length), false, true}};
  const auto add = [&](Phrase name, const auto& settlement, Style style) {
    report::Series& series = plot.series.emplace_back(report::Series{.name = std::move(name), .style = style});
    for (std::size_t i = 0; i < times.size(); ++i)
      add_point(series, times[i] / unit.size, settlement(sweep_columns.size() + i) / length.si.size);
  };
  json["bands"]["time_s"] = times;
  for (const double percent : percents) {
    add(
        percent == 50 ? "Median" : fmt::format("{:g} %", percent),
        [&](std::size_t index) {
          const double value = percentile_of(rows, index, percent);
          json["bands"][fmt::format("settlement_p{:g}_m", percent)].push_back(value);
          return value;
        },
        percent == 50 ? Style::line : Style::dashed);
  }
  if (rows.size() > most_shown_cases)
    return {
        "Settlement against time", "Percentiles of the cases that ran, at the times that all of them reach.", {plot}};
  plot.series.clear();
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].values.size() < sweep_columns.size() + times.size()) continue;
    add(
        case_name(plan, i), [&](std::size_t index) { return rows[i].values[index]; }, Style::line);
  }
  plot.ordered = plot.series.size() > 7;
  return {"Settlement against time", legend_caption(plan), {plot}};
}

Findings::Table table_of(const SweepResults& results, const UnitPair& length) {
  const Rows& rows = results.rows;
  Findings::Table table = case_table(results.plan);
  const auto shown = [&](std::size_t place) {
    return transformed(indices_below(table.rows.size() - 1), [&](std::size_t i) { return rows[i].value(place); });
  };
  table.rows[0].emplace_back("Status");
  for (std::size_t i = 1; i < table.rows.size(); ++i) table.rows[i].emplace_back(name_of(rows[i - 1].status));
  add_column(table.rows, "Settlement", length, shown(0));
  for (const studies::SweepColumn& column : results.layout.columns()) {
    if (column.name == "residual_settlement_m") add_column(table.rows, "Residual", length, shown(column.place));
  }
  add_column(table.rows, "Stress", unit::kPa, shown(3));
  add_column(table.rows, "Ends at", unit::of_times(shown(2)), shown(2));
  return table;
}

}  // namespace

Findings sweep_findings(const Case& input, const SweepResults& results) {
  const SweepPlan& plan = results.plan;
  const Rows& rows = results.rows;
  const auto count = [&](Status status) { return count_of(rows, status); };
  const auto settlement = [&](double percent) { return settlement_text(percentile_of(rows, 0, percent)); };
  Findings findings{.answer = fmt::format("{} of {} cases ran", count(Status::ok), rows.size()),
                    .failed = count(Status::ok) == 0 || count(Status::not_run) > 0};
  if (count(Status::ok) == 0) {
    findings.answer += ".";
  } else if (plan.kind == SweepPlan::Kind::samples) {
    findings.answer += say(": the median final settlement is {}, and 90 % lie from {} to {}.", settlement(50),
                           settlement(5), settlement(95));
  } else {
    findings.answer += say(": the final settlement runs from {} to {}.", settlement(0), settlement(100));
  }
  for (const studies::SweepColumn& column : results.layout.columns()) {
    if (column.name != "residual_settlement_m" || std::isnan(percentile_of(rows, column.place, 0))) continue;
    findings.answer +=
        say(" The residual settlement runs from {} to {}.", settlement_text(percentile_of(rows, column.place, 0)),
            settlement_text(percentile_of(rows, column.place, 100)));
  }
  const auto is_bad = [](const SweepRow& row) { return row.status == Status::failed || row.status == Status::invalid; };
  if (const auto bad = std::ranges::find_if(rows, is_bad); bad != rows.end()) {
    findings.notes.push_back(Note::warning("cases-failed", {{"failed", count(Status::failed)},
                                                            {"invalid", count(Status::invalid)},
                                                            {"case", bad - rows.begin() + 1}})
                                 .because(bad->reasons.empty() ? Note() : bad->reasons.front()));
  }
  const auto is_warned = [](const SweepRow& row) { return row.status == Status::ok && !row.reasons.empty(); };
  if (const auto warned = std::ranges::find_if(rows, is_warned); warned != rows.end()) {
    findings.notes.push_back(Note::warning("cases-warned", {{"count", std::count_if(warned, rows.end(), is_warned)},
                                                            {"cases", rows.size()},
                                                            {"case", warned - rows.begin() + 1}})
                                 .because(warned->reasons.front()));
  }

  Json json = sweep_summary(input, results, findings);
  for (const studies::SweepColumn& column : results.layout.columns()) {
    if (column.in_long_table) continue;
    for (const double percent : percents)
      json["percentiles"][column.name][fmt::format("p{:g}", percent)] = percentile_of(rows, column.place, percent);
  }
  const UnitPair length = unit::of_settlement(input.problem.height());
  if (plan.kind == SweepPlan::Kind::grid && plan.keys.size() == 2) add_grid_figures(results, length, findings);
  findings.leading_figures.push_back(against_time(plan, results.layout.times, rows, length, json));
  if (plan.kind == SweepPlan::Kind::samples) add_influence(results, findings, json);
  findings.add_figure(against_keys(plan, rows, length));
  findings.tables.push_back(table_of(results, length));
  findings.data = sweep_tables(results);
  findings.finish("sweep", input, json);
  return findings;
}

}  // namespace oedo
