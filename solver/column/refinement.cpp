#include "solver/column/refinement.hpp"

#include <algorithm>
#include <cmath>

#include "solver/column/column.hpp"
#include "solver/programme.hpp"

namespace oedo::column {
namespace {

// Cells in a full segment of the coarsest level.
constexpr std::size_t most_cells = 1024;
constexpr std::size_t most_cells_after_failure = 64;

/// Rounds up to a multiple of four, which keeps the levels a whole number of vectors long.
std::size_t whole_cells(double cells) {
  return 4 * static_cast<std::size_t>(std::ceil(cells / 4 - 1e-9));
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

    // A breakdown may be the fault of a coarse mesh, so it is believed only on a fine one.
    const double excess = solution.failure ? std::max(8.0, solution.mesh_error / problem.tolerance)
                                           : solution.mesh_error / problem.tolerance;
    const std::size_t limit = solution.failure ? most_cells_after_failure : most_cells;
    const bool mesh_too_coarse = !fixed && excess > 1 && cells < limit;
    if (mesh_too_coarse) {
      const double factor = std::clamp(1.15 * std::pow(excess, 0.4), 1.4, 4.0);
      cells = std::min(whole_cells(factor * static_cast<double>(cells)), limit);
    }

    if (!steps_too_coarse && !mesh_too_coarse) {
      solution.cells = column.cells();
      solution.effort = effort;
      return std::move(solution);
    }
  }
}

}  // namespace oedo::column
