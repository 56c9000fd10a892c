#pragma once

#include "solver/solve.hpp"

namespace oedo {

/// Adds the problem's Survey to the solution of its main vertical.
///
/// On the column engine each further vertical is a solve of its own, with its own mesh and steps. It takes the dates of
/// the stages, and the thickness of any fill that is topped up, from the main one, which must have kept its dense
/// output. If an offset or a point breaks down, the solution fails. On the coupled engine the solution must have its
/// fields.
void add_survey(const Problem& problem, const SolveOptions& options, Solution& solution);

}  // namespace oedo
