#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "report/studies/sweep.hpp"
#include "studies/influence.hpp"

// The keys of a sample, in the order of their influence.
namespace oedo {
namespace {

using report::Annotation;
using studies::KeyRanking;
using studies::SweepPlan;

constexpr double least_explained = 0.7;
constexpr std::size_t most_bars = 12;
constexpr const char* limits =
    "It holds only for the ranges given, with the keys independent, and it misses an effect that turns back or that "
    "needs two keys together.";

/// A bar for each key, under its name.
report::Plot bars_of(const SweepPlan& plan, const std::string& result, const KeyRanking& influence) {
  const std::size_t count = std::min(influence.inputs.size(), most_bars);
  report::Plot plot{
      .name = capitalised(result),
      .x = {"Rank regression coefficient (-)"},
      .y = {.label = "Rank", .downward = true, .whole_numbers = true, .limit = static_cast<double>(count) + 0.6},
      .series = {{.name = "Coefficient", .style = report::Series::Style::points}},
      .shapes = {{.name = "Influence", .colour = "#9cc9e4", .width = 14, .in_legend = false},
                 {.name = "Two standard errors", .colour = "#1d2430", .width = 1.5}}};
  for (std::size_t i = 0; i < count; ++i) {
    const auto [key, size, error] = influence.inputs[i];
    const auto row = static_cast<double>(i + 1);
    add_segment(plot.shapes[0], 0, row, size, row);
    add_segment(plot.shapes[1], size - 2 * error, row, size + 2 * error, row);
    add_point(plot.series[0], size, row);
    // The names stand on the side that has the most room.
    plot.notes.push_back({report::verbatim(plan.keys[key]), 0,
                          row - std::min(0.5, 0.06 * static_cast<double>(count + 1)),
                          influence.inputs[0].coefficient > 0 ? Annotation::Side::left : Annotation::Side::right});
  }
  return plot;
}

Findings::Table table_of(const SweepPlan& plan, const std::string& result, const KeyRanking& influence) {
  Findings::Table table{fmt::format("Influence on the {} (R² = {:.2f})", result, influence.explained),
                        {{"Key", "As it rises, the result", "Coefficient", "Standard error"}},
                        2};
  for (const KeyRanking::Input& input : influence.inputs) {
    table.rows.push_back({plan.keys[input.index],
                          input.is_clear() ? (input.coefficient > 0 ? "rises" : "falls") : "shows no clear trend",
                          fixed(input.coefficient, unit::none, 2), fixed(input.standard_error, unit::none, 2)});
  }
  return table;
}

Json summary_of(const SweepPlan& plan, const KeyRanking& influence) {
  Json json{{"r_squared", influence.explained}};
  for (const KeyRanking::Input& input : influence.inputs) {
    json["keys"].push_back({{"key", plan.keys[input.index]},
                            {"coefficient", input.coefficient},
                            {"standard_error", input.standard_error},
                            {"clear", input.is_clear()}});
  }
  return json;
}

/// Empty if the ranking can be relied on.
Note doubt_of(const SweepResults& results, const std::string& result, const KeyRanking& influence) {
  if (influence.explained < least_explained)
    return Note::warning("ranking-unreliable",
                         {{"explained", influence.explained, Measure::fraction}, {"result", result}});
  const bool all_ran = count_of(results.rows, studies::SweepRow::Status::ok) == results.rows.size();
  return all_ran ? Note() : Note::warning("ranking-biased", {{"result", result}});
}

std::string verdict_of(const SweepPlan& plan, const std::string& result, const KeyRanking& influence) {
  std::vector<std::string> leaders;
  const KeyRanking::Input& first = influence.inputs.front();
  for (const KeyRanking::Input& input : influence.inputs) {
    const double lead = std::abs(first.coefficient) - std::abs(input.coefficient);
    if (lead <= 2 * std::hypot(first.standard_error, input.standard_error)) leaders.push_back(plan.keys[input.index]);
  }
  return fmt::format(" The {} depends most on {}{}.", result, either(leaders),
                     leaders.size() > 1 ? ", which this sample cannot put in order" : "");
}

}  // namespace

void add_influence(const SweepResults& results, Findings& findings, Json& json) {
  const SweepPlan& plan = results.plan;
  const auto of_those_run = [&](const CaseValue& value) {
    std::vector<double> values;
    for (std::size_t i = 0; i < results.rows.size(); ++i) {
      if (results.rows[i].status == studies::SweepRow::Status::ok) values.push_back(value(i));
    }
    return values;
  };
  std::vector<std::vector<double>> inputs(plan.keys.size());
  for (std::size_t key = 0; key < inputs.size(); ++key) inputs[key] = of_those_run(key_axis(plan, key).value);

  report::Figure figure{"Influence of each key", "To the right, the result rises with the key."};
  Json ranked;
  for (const studies::SweepColumn& column : main_results(results.layout)) {
    const std::optional<KeyRanking> influence =
        studies::rank_inputs(inputs, of_those_run([&](std::size_t i) { return results.rows[i].value(column.place); }));
    if (!influence) continue;
    const std::string result = result_name(column.name);
    const Note doubt = doubt_of(results, column.name, *influence);
    ranked[column.name] = summary_of(plan, *influence);
    if (doubt) ranked[column.name]["keys_doubt"] = word(findings.notes.emplace_back(doubt)).text;
    if (!doubt && figure.plots.empty() && inputs.size() > 1) findings.answer += verdict_of(plan, result, *influence);
    findings.tables.push_back(table_of(plan, result, *influence));
    figure.plots.push_back(bars_of(plan, result, *influence));
  }
  if (figure.plots.empty()) {
    json["influence"] = nullptr;
    findings.notes.push_back(Note::info("keys-not-ranked", {{"cases", studies::cases_to_rank(inputs.size())}}));
    json["influence_reason"] = word(findings.notes.back()).text;
    return;
  }
  json["influence"] = {{"method", "standardised rank regression"}, {"limits", limits}, {"results", ranked}};
  findings.remarks.emplace_back(fmt::format("The keys are ranked by standardised rank regression. {}", limits));
  findings.leading_figures.push_back(std::move(figure));
}

}  // namespace oedo
