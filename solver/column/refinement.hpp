#pragma once

#include "solver/solve.hpp"

namespace oedo::column {

/// Runs the programme on finer and finer meshes until the estimated error is within the tolerance, or the mesh is as
/// fine as it may be. Solution::mesh_error tells which.
Solution solve_to_tolerance(const Problem& problem, const SolveOptions& options);

}  // namespace oedo::column
