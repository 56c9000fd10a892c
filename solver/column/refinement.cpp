#include "solver/column/refinement.hpp"

#include <algorithm>
#include <cmath>

#include "solver/column/column.hpp"
#include "solver/programme.hpp"

namespace oedo::column {
namespace {

// Cells in a full segment of the coarsest level.
constexpr std::size_t most_cells = 1024;
constexpr std::size_t cells_to_confirm_failure = 64;

// The most work, in iterations times cells of the finest level, that another pass may be expected to take: a few
// seconds, or a fraction of one for a run that is going to stop anyway.
constexpr double most_work = 2e8;
constexpr double most_work_after_failure = 4e7;

/// Rounds up to a multiple of four, which keeps the levels a whole number of vectors long.
std::size_t whole_cells(double cells) {
  return 4 * static_cast<std::size_t>(std::ceil(cells / 4 - 1e-9));
}

/// The cells for the next pass; the same number if there is to be none.
std::size_t refined(std::size_t cells, const Problem& problem, const Solution& solution) {
  double excess = solution.mesh_error / problem.tolerance;
  // A breakdown may be the fault of a coarse mesh, so it is believed only on a fine one.
  if (solution.failure &&
      (cells < cells_to_confirm_failure || solution.failure->cause == Failure::Cause::stress_unbounded)) {
    excess = std::max(excess, 20.0);
  }
  if (!(excess > 1)) return cells;
  // Where a front yields the cells one by one, the steps grow in number with them.
  const double cost = problem.friction || problem.well_resistance() ? 6 : 1;
  const double work = cost * static_cast<double>(solution.effort.iterations) * static_cast<double>(solution.cells);
  const double affordable = std::sqrt((solution.failure ? most_work_after_failure : most_work) / work);
  const double factor = std::min(std::clamp(1.15 * std::pow(excess, 0.4), 1.4, 4.0), affordable);
  return factor < 1.3 || cells >= most_cells ? cells
                                             : std::min(whole_cells(factor * static_cast<double>(cells)), most_cells);
}

}  // namespace

Solution solve_to_tolerance(const Problem& problem, const SolveOptions& options) {
  const bool fixed = options.fixed_cells > 0;
  std::size_t cells =
      fixed ? options.fixed_cells : whole_cells(std::max(8.0, 12 * std::cbrt(1e-4 / problem.tolerance)));
  double strain_ceiling = infinity;
  Effort effort;
  for (;;) {
    Column column(problem, cells, !fixed);
    auto [solution, strain_scale] = run_programme(problem, options, column, strain_ceiling);
    effort.steps += solution.effort.steps;
    effort.rejected_steps += solution.effort.rejected_steps;
    effort.iterations += solution.effort.iterations;
    ++effort.passes;

    const double largest_strain = std::max(solution.largest_settlement / problem.height(), negligible_strain);
    const bool steps_too_coarse = std::isinf(strain_ceiling) && strain_scale > 2 * largest_strain;
    if (steps_too_coarse) strain_ceiling = largest_strain;

    solution.cells = column.cells();
    const std::size_t next = fixed ? cells : refined(cells, problem, solution);
    if (!steps_too_coarse && next == cells) {
      solution.effort = effort;
      return std::move(solution);
    }
    cells = next;
  }
}

}  // namespace oedo::column
