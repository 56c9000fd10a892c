#include "solver/site_results.hpp"

#include <cmath>

#include "solver/initial_state.hpp"

namespace oedo {

double fill_needed(const Solution& solution) {
  double greatest = 0;
  for (const StageResult& stage : solution.stages) greatest = std::max(greatest, stage.end.fill);
  return greatest;
}

double surface_layer_depth(const Problem& problem) {
  const InitialState initial(problem);
  double depth = 0;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) depth += initial.surface_layer_bottom(i) - initial.top(i);
  return depth;
}

Residual greatest_residual(const Problem& problem, const Solution& solution) {
  Residual greatest{solution.residual_settlement.value_or(NAN)};
  for (std::size_t i = 0; i < solution.residual_verticals.size(); ++i) {
    if (solution.residual_verticals[i] > greatest.settlement)
      greatest = {solution.residual_verticals[i], problem.offsets[i]};
  }
  return greatest;
}

TroughSlope steepest_slope(const Problem& problem, const Row& row) {
  TroughSlope steepest;
  double offset = 0;
  double settlement = row.settlement;
  for (std::size_t i = 0; i < problem.offsets.size(); ++i) {
    const double run = problem.offsets[i] - offset;
    const double slope = run > 0 ? std::abs(row.verticals[i] - settlement) / run : 0;
    if (slope >= steepest.slope) steepest = {slope, offset, problem.offsets[i]};
    offset = problem.offsets[i];
    settlement = row.verticals[i];
  }
  return steepest;
}

}  // namespace oedo
