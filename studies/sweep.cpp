#include "studies/sweep.hpp"

#include <cmath>

#include "solver/plan/vertical.hpp"
#include "studies/hand/hand.hpp"
#include "studies/run_notes.hpp"
#include "text/errors.hpp"

// A row's values are: the sweep_columns; the settlement at each time; the fill at each time, if that is given; the
// results of a site, its points and its plan; and the settlement, time and fill at the end of each stage.
namespace oedo::studies {
namespace {

using Status = SweepRow::Status;

constexpr std::size_t most_wide_moments = 12;
constexpr std::size_t per_stage = 3;

std::size_t fills_start(const SweepLayout& layout) {
  return sweep_columns.size() + layout.times.size();
}

std::size_t site_start(const SweepLayout& layout) {
  return fills_start(layout) + (layout.fill && layout.own_times ? layout.times.size() : 0);
}

std::size_t points_start(const SweepLayout& layout) {
  return site_start(layout) + 4 + layout.layers + layout.offsets;
}

std::size_t stages_start(const SweepLayout& layout) {
  return points_start(layout) + 2 * layout.points + layout.plan.size();
}

std::size_t own_time_count(const SweepLayout& layout) {
  return layout.own_times ? layout.times.size() : 0;
}

std::vector<double> values_of(const SweepLayout& layout, const Problem& problem, const Solution& solution) {
  const Row& end = solution.stages.back().end;
  std::vector<double> values{end.settlement,
                             end.strain,
                             end.time,
                             end.total_stress,
                             end.base_excess_pressure,
                             end.base_excess_pressure / end.total_stress,
                             solution.stages.back().end_of_primary.value_or(NAN),
                             solution.mesh_error};
  for (const Row& point : solution.history) values.push_back(point.settlement);
  values.resize(fills_start(layout), NAN);
  for (const Row& point : solution.history) values.push_back(point.fill);
  values.resize(site_start(layout), NAN);
  values.insert(values.end(), {solution.residual_settlement.value_or(NAN), fill_needed(solution),
                               greatest_on_lines(solution, &LineResult::slope).peak.size,
                               greatest_residual(problem, solution).settlement});
  values.insert(values.end(), end.layers.begin(), end.layers.end());
  values.resize(points_start(layout) - layout.offsets, NAN);
  // A case of the sweep may have other offsets or points than the first has.
  const std::size_t offsets = problem.survey.offsets.size();
  for (std::size_t i = 0; i < layout.offsets; ++i) values.push_back(i < offsets ? end.verticals[i] : NAN);
  for (const std::vector<double>* named : {&end.verticals, &solution.residual_verticals}) {
    for (std::size_t i = offsets; i < offsets + layout.points; ++i)
      values.push_back(i < named->size() ? (*named)[i] : NAN);
  }
  for (const PlanMeasure& measure : layout.plan) values.push_back(measure.value(problem, solution));
  for (const StageResult& stage : solution.stages)
    values.insert(values.end(), {stage.end.settlement, stage.end.time, stage.end.fill});
  return values;
}

/// At each moment: the degree and the settlement by the classical calculation, and then the pairs of
/// Row::consolidation.
std::vector<double> degrees_of(const SweepLayout& layout, const Problem& problem, const Solution& solution) {
  if (layout.degrees == 0 || !problem.is_ground()) return {};
  const HandCalculation hand(problem, solution, problem.sublayers);
  std::vector<double> degrees;
  const auto add = [&](const Row& row) {
    const HandAtDate by_hand = hand.at(row.time);
    append(degrees, {by_hand.degree, hand.obstacle ? NAN : by_hand.settlement()});
    for (std::size_t i = 0; i < layout.degrees; ++i) {
      const Degrees one = i < row.consolidation.size() ? row.consolidation[i] : Degrees();
      append(degrees, {one.by_pressure, one.by_settlement});
    }
  };
  add(solution.stages.back().end);
  if (layout.own_times) std::ranges::for_each(solution.history, add);
  return degrees;
}

}  // namespace

std::array<std::string, 2> degree_names(std::size_t which) {
  const std::string layer = which > 0 ? "layer" + std::to_string(which) + "_" : "";
  return {(which > 0 ? layer : "overall_") + "consolidation", layer + "consolidation_by_settlement"};
}

bool SweepPlan::varies(std::string_view name) const {
  return std::ranges::any_of(keys, [&](const std::string& key) { return key.substr(key.rfind('.') + 1) == name; });
}

bool SweepPlan::varies_creep() const {
  return varies("model") || varies("from") || varies("hypothesis") || varies("test_height") || varies("curve_at");
}

const std::string& SweepPlan::value(std::size_t key, std::size_t index) const {
  for (std::size_t later = key + 1; kind == Kind::grid && later < keys.size(); ++later) index /= values[later].size();
  return values[key][index % values[key].size()];
}

std::size_t count_of(const std::vector<SweepRow>& rows, Status status) {
  return static_cast<std::size_t>(std::ranges::count(rows, status, &SweepRow::status));
}

SweepLayout::SweepLayout(const Problem& problem)
    : own_times(Range{1, most_sweep_times}.contains(static_cast<double>(problem.output_times.size()))),
      residual(problem.residual_after.has_value()),
      fill(problem.fill.has_value()),
      layers(problem.reports_layers() ? problem.layers.size() : 0),
      offsets(problem.survey.offsets.size()),
      points(problem.survey.points.size()),
      lines(!problem.survey.lines.empty()),
      plan(plan_measures(problem)),
      further_verticals(!problem.survey.is_empty()),
      stages(problem.stages.size()) {
  if (own_times) times = problem.output_times;
  const bool has_few = std::max(times.size(), problem.layers.size()) <= most_wide_moments;
  if (problem.is_ground()) degrees = 1 + (has_few ? problem.layers.size() : 0);
}

void SweepLayout::spread_times(const Problem& problem, const Workers& workers) {
  constexpr std::size_t count = 41;
  if (own_times) return;
  double end = 0;
  for (const Stage& stage : problem.stages) end += stage.duration;
  if (std::isinf(end)) end = workers.solve(main_vertical(problem)).stages.back().end.time;
  for (std::size_t i = 0; i < count; ++i)
    times.push_back(std::max(end, 1.0) * std::pow(10, static_cast<double>(i) / 10 - 4));
}

std::vector<SweepColumn> SweepLayout::columns() const {
  std::vector<SweepColumn> all;
  all.reserve(stages_start(*this));
  for (const std::string_view name : sweep_columns) all.push_back({std::string(name), all.size()});
  const auto numbered = [](const char* stem, std::size_t i, const char* rest) {
    return stem + std::to_string(i + 1) + rest;
  };
  const std::size_t site = site_start(*this);
  if (residual) all.push_back({"residual_settlement_m", site});
  if (fill) all.push_back({"fill_needed_m", site + 1});
  for (std::size_t i = 0; i < layers; ++i) all.push_back({numbered("layer", i, "_settlement_m"), site + 4 + i});
  for (std::size_t i = 0; i < offsets; ++i)
    all.push_back({numbered("offset", i, "_settlement_m"), site + 4 + layers + i});
  if (lines) all.push_back({"steepest_slope", site + 2});
  if (residual && further_verticals) all.push_back({"greatest_residual_settlement_m", site + 3});
  const std::size_t first_point = points_start(*this);
  for (std::size_t i = 0; i < points; ++i) all.push_back({numbered("point", i, "_settlement_m"), first_point + i});
  for (std::size_t i = 0; residual && i < points; ++i)
    all.push_back({numbered("point", i, "_residual_settlement_m"), first_point + points + i});
  for (std::size_t i = 0; i < plan.size(); ++i) all.push_back({plan[i].name, first_point + 2 * points + i});
  for (std::size_t i = 0; i < stages; ++i) {
    const std::size_t place = stages_start(*this) + per_stage * i;
    const bool many = stages > most_wide_moments;
    all.push_back({numbered("stage", i, "_settlement_m"), place, many});
    all.push_back({numbered("stage", i, "_end_s"), place + 1, many});
    if (fill) all.push_back({numbered("stage", i, "_fill_m"), place + 2, many});
  }
  for (std::size_t i = 0; i < own_time_count(*this); ++i) {
    const bool many = times.size() > most_wide_moments;
    all.push_back({numbered("time", i, "_settlement_m"), sweep_columns.size() + i, many});
    if (fill) all.push_back({numbered("time", i, "_fill_m"), fills_start(*this) + i, many});
  }
  std::size_t place = SweepRow::degrees_start;
  for (std::size_t moment = 0; degrees > 0 && moment <= own_time_count(*this); ++moment) {
    const std::string stem = moment > 0 ? numbered("time", moment - 1, "_") : "";
    const bool many = moment > 0 && times.size() > most_wide_moments;
    for (const char* name : {"hand_consolidation", "hand_settlement_m"}) all.push_back({stem + name, place++, many});
    for (std::size_t i = 0; i < degrees; ++i) {
      for (const std::string& name : degree_names(i)) all.push_back({stem + name, place++, many});
    }
  }
  return all;
}

bool SweepLayout::has_long_table() const {
  return std::max(stages, own_time_count(*this)) > most_wide_moments;
}

std::size_t SweepLayout::moments(const SweepRow& row) const {
  if (row.values.size() < stages_start(*this)) return 0;
  return own_time_count(*this) + (row.values.size() - stages_start(*this)) / per_stage;
}

Moment SweepLayout::moment(const SweepRow& row, std::size_t index) const {
  if (index < own_time_count(*this))
    return {NAN, times[index], row.value(sweep_columns.size() + index),
            fill ? row.value(fills_start(*this) + index) : 0};
  index -= own_time_count(*this);
  const std::size_t place = stages_start(*this) + per_stage * index;
  return {static_cast<double>(index + 1), row.value(place + 1), row.value(place), row.value(place + 2)};
}

SweepRow invalid_row(const std::exception& error) {
  return {Status::invalid, {Note::error("invalid-case", {{"text", error.what()}})}};
}

SweepRow solve_variant(const Sweep& sweep, Variant variant, const Workers& workers) {
  Problem& problem = variant.problem;
  if (!sweep.layout.times.empty()) problem.output_times = sweep.layout.times;
  problem.probes.clear();
  const Solution solution = workers.solve(problem);
  if (solution.failure) return {Status::failed, {failure_note(problem, solution)}};
  SweepRow row{Status::ok, solution_warnings(problem, solution), values_of(sweep.layout, problem, solution)};
  row.values.shrink_to_fit();
  row.degrees = degrees_of(sweep.layout, problem, solution);
  std::ranges::copy_if(variant.notes, std::back_inserter(row.reasons),
                       [](const Note& note) { return note.severity == Severity::warning; });
  return row;
}

void run_sweep(const Sweep& sweep, std::vector<std::size_t> indices, Workers workers, std::vector<SweepRow>& rows) try {
  // The threads take the column engine's cases. The rest follow on this one.
  for (const Engine engine : {Engine::column, Engine::axisymmetric, Engine::coupled}) {
    workers.each(indices.size(), [&](std::size_t task) {
      const std::size_t index = indices[task];
      try {
        Variant variant = sweep.variant(index);
        if (variant.problem.engine != engine) return;
        rows[index] = solve_variant(sweep, std::move(variant), workers);
      } catch (const InputError& error) {
        rows[index] = invalid_row(error);
      }
      if (sweep.finished) sweep.finished(index, rows[index]);
    });
    std::erase_if(indices, [&](std::size_t index) { return rows[index].status != Status::not_run; });
    workers.jobs = 1;
  }
} catch (const Interrupted&) {
  // What is finished is worth having.
}

}  // namespace oedo::studies
