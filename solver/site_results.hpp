#pragma once

#include "solver/problem.hpp"
#include "solver/solution.hpp"

// What an engineer asks of a site, beyond its settlement.
namespace oedo {

/// The thickness of fill that had to be brought, on the centre line: the greatest at the end of any stage.
double fill_needed(const Solution& solution);

/// The thickness of the surface layer of a bare surface; zero if there is none.
double surface_layer_depth(const Problem& problem);

struct Residual {
  double settlement = 0;  ///< NaN if the solution has none.
  double offset = 0;
};

/// The greatest of any vertical, the centre line among them.
Residual greatest_residual(const Problem& problem, const Solution& solution);

struct TroughSlope {
  double slope = 0;  ///< The difference in settlement over the distance.
  double from = 0;   ///< The two offsets between which it is found.
  double to = 0;
};

/// The steepest between neighbouring verticals, the centre line among them.
TroughSlope steepest_slope(const Problem& problem, const Row& row);

}  // namespace oedo
