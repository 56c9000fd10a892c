#pragma once

#include "solver/problem.hpp"
#include "solver/solution.hpp"

namespace oedo {

enum class Breakdown { no_voids, lifts_at_top, hangs_in_ring };

/// A breakdown at a face itself, in a layer too thin for the cells to show. On a site only its fields can tell.
std::optional<Breakdown> breakdown_at_face(const Problem& problem, const Solution& solution);

}  // namespace oedo
