#pragma once

#include "solver/problem.hpp"
#include "solver/solution.hpp"

namespace oedo {

/// Nothing moves in a sudden unloading, so the wall still takes what it took. That may be more than is left.
bool hangs_in_ring(const Problem& problem, const Solution& solution);

enum class Breakdown { no_voids, lifts_at_top, hangs_in_ring };

/// A breakdown at a face itself, in a layer too thin for the cells to show. On a site only its fields can tell.
std::optional<Breakdown> breakdown_at_face(const Problem& problem, const Solution& solution);

}  // namespace oedo
