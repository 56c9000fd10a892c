#pragma once

#include <functional>
#include <memory>

#include "solver/discretisation.hpp"
#include "solver/segment.hpp"
#include "solver/solve.hpp"

namespace oedo {

/// The meshes that an engine can make. `cells` is those in a full segment of the coarsest one that it uses.
struct MeshFamily {
  std::function<std::unique_ptr<Discretisation>(std::size_t cells, const MeshTarget& target)> make{};
  double first_cells = 0;
  MeshTarget first_target{};
  std::size_t cells_multiple = 1;
  std::size_t most_cells = 0;
  std::size_t cells_to_confirm_failure = 0;
  double order = 2;        ///< The power of the cells by which the estimate of error can be trusted to fall.
  double cost_growth = 2;  ///< The power of the cells by which the work may grow.
  double most_work = 0;    ///< That another pass may be expected to take, in iterations times unknowns.
};

/// Runs the programme on finer and finer meshes until the estimated error is within the tolerance, or a finer mesh
/// would cost too much. Solution::mesh_error tells which.
Solution solve_to_tolerance(const Problem& problem, const SolveOptions& options, const MeshFamily& meshes);

}  // namespace oedo
