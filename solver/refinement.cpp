#include "solver/refinement.hpp"

#include <algorithm>
#include <cmath>

#include "solver/programme.hpp"

namespace oedo {
namespace {

std::size_t whole_cells(double cells, const MeshFamily& meshes) {
  return meshes.cells_multiple *
         static_cast<std::size_t>(std::ceil(cells / static_cast<double>(meshes.cells_multiple) - 1e-9));
}

bool failed_by(const Solution& solution, Failure::Cause cause) {
  return solution.failure && solution.failure->cause == cause;
}

/// The cells for the next pass; the same number if there is to be none.
std::size_t refined(std::size_t cells, const Problem& problem, const Solution& solution, const MeshFamily& meshes) {
  double excess = solution.mesh_error / problem.tolerance;
  // A breakdown may be the fault of a coarse mesh, so it is believed only on a fine one.
  if ((solution.failure && cells < meshes.cells_to_confirm_failure) ||
      failed_by(solution, Failure::Cause::stress_unbounded)) {
    excess = std::max(excess, 20.0);
  }
  if (!(excess > 1) || cells >= meshes.most_cells) return cells;
  // A run that is going to stop anyway should stop promptly.
  const double work = static_cast<double>(solution.effort.iterations) * static_cast<double>(solution.size.unknowns);
  const double affordable = std::pow((solution.failure ? 0.2 : 1) * meshes.most_work / work, 1 / meshes.cost_growth);
  const double factor = std::min(std::clamp(1.15 * std::pow(excess, 1 / meshes.order), 1.4, 2.5), affordable);
  return factor < 1.3 ? cells : std::min(whole_cells(factor * static_cast<double>(cells), meshes), meshes.most_cells);
}

}  // namespace

Solution solve_to_tolerance(const Problem& problem, const SolveOptions& options, const MeshFamily& meshes) {
  const bool fixed = options.fixed_cells > 0;
  std::size_t cells = fixed ? options.fixed_cells : whole_cells(meshes.first_cells, meshes);
  double strain_ceiling = infinity;
  MeshTarget target = fixed ? MeshTarget{} : meshes.first_target;
  Effort effort;
  std::optional<Solution> earlier;
  for (;;) {
    const std::unique_ptr<Discretisation> space = meshes.make(cells, target);
    auto [solution, strain_scale] = run_programme(problem, options, *space, strain_ceiling);
    solution.size = space->size();
    effort.steps += solution.effort.steps;
    effort.rejected_steps += solution.effort.rejected_steps;
    effort.iterations += solution.effort.iterations;
    effort.linear_iterations += solution.effort.linear_iterations;
    ++effort.passes;

    const double largest_strain = std::max(solution.largest_settlement / problem.height(), negligible_strain);
    const bool steps_too_coarse = std::isinf(strain_ceiling) && strain_scale > 2 * largest_strain;
    if (steps_too_coarse) strain_ceiling = largest_strain;
    const std::size_t next = fixed ? cells : refined(cells, problem, solution, meshes);

    const bool interrupted = failed_by(solution, Failure::Cause::interrupted);
    if (interrupted && earlier && !earlier->failure) {
      // The whole history from a coarser mesh is worth more than a part of it from this one.
      solution = std::move(*earlier);
      solution.failure = {.cause = Failure::Cause::interrupted_refinement,
                          .stage = solution.stages.size(),
                          .time = solution.stages.back().end.time};
    }
    if (interrupted || (!steps_too_coarse && next == cells)) {
      solution.effort = effort;
      return std::move(solution);
    }
    if (!fixed && solution.mesh_error > problem.tolerance) {
      target = {std::min(target.time, solution.mesh_error_time), solution.largest_stress - problem.initial_stress};
    }
    earlier = std::move(solution);
    cells = next;
  }
}

}  // namespace oedo
