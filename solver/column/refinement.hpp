#pragma once

#include "solver/solve.hpp"

namespace oedo::column {

/// Runs the programme on finer and finer meshes until the estimated error is within the tolerance, or a finer mesh
/// would cost too much. Solution::mesh_error tells which.
Solution solve_to_tolerance(const Problem& problem, const SolveOptions& options);

}  // namespace oedo::column
