#include "formats/results/columns.hpp"

#include <fmt/core.h>

#include <functional>

#include "models/lists.hpp"
#include "studies/plan_measures.hpp"
#include "studies/sweep.hpp"

namespace oedo {

std::vector<Column> history_columns(const Case& input, const std::vector<Row>& rows) {
  std::vector<Column> columns;
  const auto add = [&](std::string name, std::string_view unit, auto value) {
    const auto number = [&](const Row& row) { return static_cast<double>(std::invoke(value, row)); };
    columns.push_back({std::move(name), std::string(unit), transformed(rows, number)});
  };
  add("time_s", "s", &Row::time);
  add("stage", "1", &Row::stage);
  add("total_stress_kPa", "kPa", &Row::total_stress);
  add("settlement_m", "m", &Row::settlement);
  add("strain", "1", &Row::strain);
  add("void_ratio", "1", &Row::void_ratio);
  add("effective_stress_kPa", "kPa", &Row::effective_stress);
  add("mean_excess_pressure_kPa", "kPa", &Row::mean_excess_pressure);
  add("base_excess_pressure_kPa", "kPa", &Row::base_excess_pressure);
  add("stage_time_s", "s", &Row::stage_time);
  if (input.problem.friction) add("base_stress_kPa", "kPa", &Row::base_stress);
  if (input.problem.compliance > 0) add("piston_displacement_m", "m", &Row::piston_displacement);
  for (std::size_t i = 0; i < input.problem.probes.size(); ++i) {
    for (const PointQuantity& quantity : point_quantities) {
      add(fmt::format("probe{}_{}", i + 1, quantity.name), quantity.unit,
          [&](const Row& row) { return row.probes[i].*quantity.member; });
    }
  }
  if (input.problem.fill) add("fill_m", "m", &Row::fill);
  if (input.problem.grows()) add("deposit_m", "m", &Row::deposit);
  for (std::size_t i = 0; input.problem.reports_layers() && i < input.problem.layers.size(); ++i)
    add(fmt::format("layer{}_settlement_m", i + 1), "m", [&](const Row& row) { return row.layers[i]; });
  for (std::size_t i = 0; i < input.problem.survey.named(); ++i)
    add(studies::vertical_name(input.problem.survey.offsets.size(), i) + "_settlement_m", "m",
        [&](const Row& row) { return row.verticals[i]; });
  if (input.problem.engine == Engine::coupled) {
    add("horizontal_stress_kPa", "kPa", &Row::horizontal_stress);
    add("K0", "1", [](const Row& row) { return row.horizontal_stress / row.effective_stress; });
    add("lateral_movement_m", "m", &Row::lateral_movement);
  }
  for (std::size_t i = 0; input.problem.tracks_consolidation() && i <= input.problem.tracked_layers(); ++i) {
    const auto [by_pressure, by_settlement] = studies::degree_names(i);
    add(by_pressure, "1", [&](const Row& row) { return row.consolidation[i].by_pressure; });
    add(by_settlement, "1", [&](const Row& row) { return row.consolidation[i].by_settlement; });
  }
  return columns;
}

Table history_table(const Case& input, const std::vector<Row>& rows) {
  Table table{"history", rows.size()};
  for (Column& column : history_columns(input, rows)) {
    // Times keep more digits, since a second after a century is still a time of its own.
    table.columns.push_back({std::move(column.name),
                             [values = std::move(column.values)](std::size_t row) { return values[row]; },
                             column.unit == "s" ? 14 : 10});
  }
  return table;
}

}  // namespace oedo
