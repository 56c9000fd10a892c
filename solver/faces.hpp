#pragma once

#include "solver/problem.hpp"
#include "solver/solution.hpp"

namespace oedo {

/// A breakdown at a face itself, in a layer too thin for the cells to show. On a site only its fields can tell.
std::optional<Failure::Cause> breakdown_at_face(const Problem& problem, const Solution& solution);

}  // namespace oedo
