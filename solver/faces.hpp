#pragma once

#include "solver/problem.hpp"
#include "solver/solution.hpp"

namespace oedo {

/// Nothing moves in a sudden unloading, so the wall still takes what it took. That may be more than is left. `stage`
/// is counted from 0.
bool hangs_in_ring(const Problem& problem, const Solution& solution, std::size_t stage);

/// On a site only the fields can show one.
std::optional<Breakdown> breakdown_at_face(const Problem& problem, const Solution& solution);

}  // namespace oedo
