#include "studies/sweep.hpp"

#include <cmath>

#include "text/errors.hpp"

namespace oedo::studies {
namespace {

using Status = SweepRow::Status;

SweepRow solve_variant(const Sweep& sweep, Variant variant, const Workers& workers) {
  Problem& problem = variant.problem;
  problem.output_times = sweep.times;
  problem.probes.clear();
  const Solution solution = workers.solve(problem);
  if (solution.failure) return {Status::failed, sweep.describe_failure(problem, solution)};
  const Row& end = solution.stages.back().end;
  SweepRow row{Status::ok,
               solution.mesh_error > problem.tolerance ? "its estimated error is above the tolerance" : "",
               {end.settlement, end.strain, end.time, end.total_stress, end.base_excess_pressure,
                end.base_excess_pressure / end.total_stress, solution.stages.back().end_of_primary.value_or(NAN),
                solution.mesh_error}};
  for (const std::string& warning : variant.warnings) row.reason += (row.reason.empty() ? "" : "; ") + warning;
  for (const Row& point : solution.history) row.values.push_back(point.settlement);
  row.values.resize(sweep_columns.size() + sweep.times.size(), NAN);
  return row;
}

}  // namespace

const std::string& SweepPlan::value(std::size_t key, std::size_t index) const {
  for (std::size_t later = key + 1; kind == Kind::grid && later < keys.size(); ++later) index /= values[later].size();
  return values[key][index % values[key].size()];
}

std::size_t count_of(const std::vector<SweepRow>& rows, Status status) {
  return static_cast<std::size_t>(
      std::count_if(rows.begin(), rows.end(), [&](const SweepRow& row) { return row.status == status; }));
}

std::vector<double> sweep_times(const Problem& problem, const Workers& workers) {
  constexpr std::size_t count = 41;
  if (Range{1, 200}.contains(static_cast<double>(problem.output_times.size()))) return problem.output_times;
  double end = 0;
  for (const Stage& stage : problem.stages) end += stage.duration;
  if (std::isinf(end)) end = workers.solve(problem).stages.back().end.time;
  std::vector<double> times;
  for (std::size_t i = 0; i < count; ++i)
    times.push_back(std::max(end, 1.0) * std::pow(10, static_cast<double>(i) / 10 - 4));
  return times;
}

void run_sweep(const Sweep& sweep, std::vector<std::size_t> indices, Workers workers, std::vector<SweepRow>& rows) try {
  // The threads take the column engine's cases. The rest follow on this one.
  for (const Engine engine : {Engine::column, Engine::axisymmetric}) {
    workers.each(indices.size(), [&](std::size_t task) {
      const std::size_t index = indices[task];
      try {
        Variant variant = sweep.variant(index);
        if (variant.problem.engine != engine) return;
        rows[index] = solve_variant(sweep, std::move(variant), workers);
      } catch (const InputError& error) {
        rows[index] = {Status::invalid, error.what()};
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
