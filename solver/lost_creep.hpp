#pragma once

#include "solver/problem.hpp"
#include "solver/solution.hpp"

namespace oedo {

struct LostCreep {
  std::size_t stage = 0;  ///< Counted from 1.
  double settlement = 0;  ///< [m]
};

/// Under Hypothesis A, a load too small to bring the soil back to its virgin line slows its creep for good. This is the
/// stage by whose end the soil has settled furthest short of what it would have with no such load, if that is notable.
std::optional<LostCreep> lost_creep(const Problem& problem, const Solution& solution);

}  // namespace oedo
