#include <nlohmann/json.hpp>
#include <set>

#include "formats/units.hpp"
#include "report/studies/sweep.hpp"

// What a plain sweep and a search have in common.
namespace oedo {
namespace {

using studies::SweepColumn;
using studies::SweepPlan;
using studies::SweepRow;
using Status = SweepRow::Status;

Table wide_table(const SweepResults& results, const std::vector<Table::Column>& own) {
  const SweepPlan& plan = results.plan;
  const std::vector<SweepRow>& rows = results.rows;
  TableOf add("sweep", indices_below(rows.size()), study_digits);
  const auto add_result = [&](const SweepColumn& column) {
    add.numbers(column.name, [&rows, place = column.place](std::size_t i) { return rows[i].value(place); });
  };
  add.numbers("case", [](std::size_t i) { return i + 1; });
  for (std::size_t key = 0; key < plan.keys.size(); ++key)
    add.text(plan.keys[key], [&plan, key](std::size_t i) { return plan.value(key, i); });
  add.table.columns.insert(add.table.columns.end(), own.begin(), own.end());
  add.text("status", [&rows](std::size_t i) { return name_of(rows[i].status); });
  std::vector<SweepColumn> columns = results.layout.columns();
  std::erase_if(columns, std::mem_fn(&SweepColumn::in_long_table));
  const auto further = columns.begin() + studies::sweep_columns.size();
  std::for_each(columns.begin(), further, add_result);
  add.text("reason", [&rows](std::size_t i) {
    return join(transformed(rows[i].reasons, [](const Note& note) { return word(note); }), " ").text;
  });
  std::set<std::string> names;
  for (const Table::Column& column : add.table.columns) names.insert(column.name);
  for (const SweepColumn& column : columns) names.insert(column.name);
  for (const SweepPlan::Remarks& remarks : plan.remarks) {
    std::string name = remarks.name;
    while (!names.insert(name).second) name.insert(0, "given_");
    add.text(name, [&remarks](std::size_t i) { return remarks.cells[i]; });
  }
  std::for_each(further, columns.end(), add_result);
  return std::move(add.table);
}

Table long_table(const SweepResults& results) {
  using Place = std::pair<std::size_t, std::size_t>;
  const studies::SweepLayout& layout = results.layout;
  const std::vector<SweepRow>& rows = results.rows;
  std::vector<Place> places;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t moment = 0; moment < layout.moments(rows[i]); ++moment) places.emplace_back(i, moment);
  }
  TableOf add("sweep_history", std::move(places), study_digits);
  add.numbers("case", [](const Place& place) { return place.first + 1; });
  const auto add_part = [&](std::string name, double studies::Moment::*part) {
    add.numbers(std::move(name),
                [&layout, &rows, part](const Place& at) { return layout.moment(rows[at.first], at.second).*part; });
  };
  add_part("end_of_stage", &studies::Moment::stage);
  add_part("time_s", &studies::Moment::time);
  add_part("settlement_m", &studies::Moment::settlement);
  if (layout.fill) add_part("fill_m", &studies::Moment::fill);
  return std::move(add.table);
}

bool compares_different_curves(const Problem& problem, const SweepPlan& plan) {
  const bool is_open = std::ranges::any_of(
      problem.layers, [](const Layer& layer) { return layer.creep && layer.creep->curve_follows_hypothesis; });
  return is_open && plan.varies("hypothesis") && !plan.varies("curve_at") && !plan.varies("test_height");
}

}  // namespace

std::vector<Table> sweep_tables(const SweepResults& results, const std::vector<Table::Column>& own) {
  std::vector<Table> tables{wide_table(results, own)};
  if (results.layout.has_long_table()) tables.push_back(long_table(results));
  return tables;
}

Json sweep_summary(const Case& input, const SweepResults& results, Findings& findings) {
  const bool complete = count_of(results.rows, Status::not_run) == 0;
  if (!complete) findings.notes.push_back(Note::warning("sweep-interrupted"));
  append(findings.notes, results.plan.notes);
  if (!input.problem.output_times.empty() && !results.layout.own_times) {
    findings.notes.push_back(Note::info("too-many-output-times", {{"most", studies::most_sweep_times}}));
  }
  Json json{{"complete", complete}, {"keys", results.plan.keys}, {"cases", results.rows.size()}};
  for (const Status status : {Status::failed, Status::invalid, Status::not_run, Status::ok})
    json["counts"][std::string(name_of(status))] = count_of(results.rows, status);
  if (results.layout.own_times) json["times_s"] = results.layout.times;
  if (results.plan.varies_creep()) {
    findings.notes.push_back(Note::info("creep-follows-keys"));
    if (compares_different_curves(input.problem, results.plan)) {
      findings.notes.push_back(Note::warning("rows-read-curve-differently"));
    }
  } else {
    findings.add_creep(input.problem, json);
  }
  return json;
}

KeyAxis key_axis(const SweepPlan& plan, std::size_t key) {
  const auto read = [](const std::string& text) {
    char* rest = nullptr;
    const double number = std::strtod(text.c_str(), &rest);
    return std::pair(rest == text.c_str() || !parse_unit(rest) ? NAN : number, std::string(trim(rest)));
  };
  const std::string unit = read(plan.values[key].front()).second;
  const auto number = [read, unit](const std::string& text) -> double {
    const auto [value, own] = read(text);
    if (own == unit) return value;
    const std::optional<Unit> from = parse_unit(own);
    const std::optional<Unit> to = parse_unit(unit);
    return from && to && from->powers == to->powers ? value * from->size / to->size : NAN;
  };
  Range range{NAN, NAN};
  for (const std::string& text : plan.values[key]) range = joined(range, {number(text), number(text)});
  return {{with_typed_unit(plan.keys[key], unit), range.low > 0 && range.high > 20 * range.low},
          [&plan, key, number](std::size_t index) { return number(plan.value(key, index)); }};
}

}  // namespace oedo
