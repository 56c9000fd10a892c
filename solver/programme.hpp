#pragma once

#include "solver/discretisation.hpp"
#include "solver/solve.hpp"

namespace oedo {

/// An end condition that is not met in this time, a million years, never will be.
inline constexpr double longest_stage = 1e6 * year;

/// One run through all the stages, on one mesh.
struct Pass {
  Solution solution{};
  /// The largest strain against which errors in time were judged. It is a forecast; if the true largest strain proves
  /// far smaller, the pass was too coarse and should be repeated with that as the ceiling.
  double strain_scale = 0;
};

Pass run_programme(const Problem& problem, const SolveOptions& options, Discretisation& space, double strain_ceiling);

}  // namespace oedo
