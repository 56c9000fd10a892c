#include "solver/solve.hpp"

#include <chrono>
#include <cmath>
#include <mutex>

#include "solver/column/column.hpp"
#include "solver/engine.hpp"
#include "solver/faces.hpp"
#include "solver/mesh_pair.hpp"
#include "solver/output_times.hpp"
#include "solver/plan/further_verticals.hpp"
#include "solver/refinement.hpp"

namespace oedo {
namespace {

/// Coarse meshes would agree in missing the thin layer that has drained by this time.
double first_time_to_resolve(const Problem& problem) {
  double first = infinity;
  for (const Stage& stage : problem.stages) {
    const double travel = stage.control == Control::strain_rate ? 0.1 / std::abs(stage.value) : infinity;
    first = std::min(first, earliest_row(problem, stage, std::min(stage.duration, travel)).value_or(infinity));
  }
  return first;
}

/// A pass may take a few seconds. Where a front yields the cells one by one, the steps grow in number with them.
MeshFamily column_meshes(const Problem& problem, const SolveOptions& options) {
  const auto make = [&](std::size_t cells, const MeshTarget& target) -> std::unique_ptr<Discretisation> {
    return std::make_unique<column::Column>(problem, cells, target, options.fixed_cells == 0);
  };
  const double usual_work = problem.friction || problem.well_resistance() ? 3e7 : 2e8;
  // Where k jumps, at a front, the error falls only as the size of a cell. A tighter tolerance asks for more work on
  // that.
  const double front_work = 1e6 * std::max(1.0, square(1e-4 / problem.tolerance));
  return {.make = make,
          .first_cells = std::max(4.0, 10 * std::cbrt(1e-4 / problem.tolerance)),
          .first_target = {.time = first_time_to_resolve(problem)},
          .cells_multiple = 4,  // Keeps the levels a whole number of vectors long.
          .most_cells = 1024,
          .cells_to_confirm_failure = 64,
          .order = 2.5,
          .cost_growth = 2,
          .most_work = problem.has_constant_cv() ? std::min(front_work, usual_work) : usual_work};
}

/// The most cells for which the finer mesh of a pair is within the limit on unknowns.
std::size_t most_axisymmetric_cells(const Problem& problem, std::size_t ranks) {
  const std::vector<Segment> down = vertical_segments(problem, InitialState(problem), false);
  const std::vector<Segment> out = section_segments(problem);
  const auto nodes = [&](const std::vector<Segment>& segments, std::size_t cells) {
    std::size_t count = 1;
    for (const Segment& segment : segments)
      count += static_cast<std::size_t>(problem.degree) * segment.elements(cells, 2);
    return count;
  };
  std::size_t cells = 4096;
  while (cells > 0 && nodes(down, cells) * nodes(out, cells) > ranks * most_unknowns) cells -= 2;
  return cells;
}

/// One mesh if the options fix it, and else a pair, whose difference over `divisor` is the error of the finer.
auto module_meshes(const Problem& problem, const SolveOptions& options, double divisor) {
  Module& module = axisymmetric_module();
  return [&, divisor](std::size_t cells, const MeshTarget& /*target*/) -> std::unique_ptr<Discretisation> {
    // PETSc reads the options of a block preconditioner at its first solve, and those are the last mesh's.
    std::unique_ptr<Discretisation> coarse = module.discretise(problem, options, cells, 1);
    if (options.fixed_cells > 0) return coarse;
    return std::make_unique<MeshPair>(problem, module.discretise(problem, options, cells, 2), std::move(coarse),
                                      divisor);
  };
}

/// A pass may take a few minutes, and more for a tighter tolerance, which is how a user asks for a large run.
MeshFamily axisymmetric_meshes(const Problem& problem, const SolveOptions& options) {
  Module& module = axisymmetric_module();
  // Degree 2 would allow 15 where the solution is smooth, but corners and fronts are not.
  const double divisor = problem.is_kinked() ? 2 : (problem.degree == 1 ? 3 : 5);
  const double tightness = 1e-4 / problem.tolerance;
  const double first_cells =
      std::max(4.0, problem.degree == 1 ? 24 * std::sqrt(tightness) : 8 * std::pow(tightness, 0.25));
  const std::size_t most_cells = most_axisymmetric_cells(problem, static_cast<std::size_t>(module.ranks()));
  if (first_cells > static_cast<double>(most_cells)) {
    throw EngineUnavailable(Note::error("too-many-unknowns", {{"most", most_unknowns}}));
  }
  return {.make = module_meshes(problem, options, divisor),
          .first_cells = first_cells,
          .cells_multiple = 2,
          .most_cells = std::min<std::size_t>(most_cells, 1024),
          .cells_to_confirm_failure = 8,
          .order = problem.degree + 1.0,
          .cost_growth = problem.drain ? 3.0 : 2.0,
          .most_work = 4e7 * std::max(1.0, square(tightness))};
}

/// The pressures are linear in a cell, so the error is of the second order.
MeshFamily coupled_meshes(const Problem& problem, const SolveOptions& options) {
  const double tightness = 1e-3 / problem.tolerance;
  return {.make = module_meshes(problem, options, 3),
          .first_cells = std::clamp(10 * std::sqrt(tightness), 4.0, 32.0),
          .cells_multiple = 2,
          .most_cells = 512,
          .order = 2,
          .cost_growth = 2.5,
          .most_work = 1e7 * std::max(1.0, tightness)};
}

MeshFamily meshes_for(const Problem& problem, const SolveOptions& options) {
  if (problem.engine == Engine::column) return column_meshes(problem, options);
  return problem.engine == Engine::coupled ? coupled_meshes(problem, options) : axisymmetric_meshes(problem, options);
}

}  // namespace

Solution solve(const Problem& problem, const SolveOptions& options) {
  // The finite-element libraries take one solve at a time.
  static std::recursive_mutex libraries;
  std::unique_lock turn(libraries, std::defer_lock);
  if (problem.engine != Engine::column) turn.lock();
  MeshFamily meshes = meshes_for(problem, options);
  meshes.most_work *= options.work_factor;
  const auto start = std::chrono::steady_clock::now();
  SolveOptions main = options;
  if (!problem.survey.is_empty()) (problem.engine == Engine::column ? main.dense_output : main.fields) = true;
  Solution solution = solve_to_tolerance(problem, main, meshes);
  if (!solution.failure && options.fixed_cells == 0) solution.breakdown = breakdown_at_face(problem, solution);
  if (!problem.survey.is_empty()) add_survey(problem, options, solution);
  solution.effort.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return solution;
}

}  // namespace oedo
