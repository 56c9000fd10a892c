#pragma once

#include "solver/problem.hpp"
#include "solver/solution.hpp"

namespace oedo {

struct SolveOptions {
  bool curves = false;  ///< Keep closely spaced rows for plots, even if the problem has output times.
  bool fields = false;
  /// For convergence studies: if above zero, use this many cells a segment, with no extrapolation or refinement.
  std::size_t fixed_cells = 0;
};

/// Solves a valid problem. A run that cannot go on returns what it has, with `failure` set.
Solution solve(const Problem& problem, const SolveOptions& options = {});

}  // namespace oedo
