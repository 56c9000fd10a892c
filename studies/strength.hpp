#pragma once

#include "models/note.hpp"
#include "solver/problem.hpp"
#include "solver/solution.hpp"

// Undrained strength as the ground consolidates, and the most load that it could bear.
namespace oedo::studies {

/// Prandtl's mechanism at the edge of the fill, at the moment when a lift is complete. It reaches `depth`, and is 1.41
/// times as wide on each side. Of all depths, this one has the greatest load over its bound.
struct BearingCheck {
  std::size_t stage = 0;  ///< Counted from 1.
  double time = 0;
  double depth = 0;
  double under = 0;   ///< The mean strength to that depth on the centre line.
  double beside = 0;  ///< The same in the ground that has no load.
  double load = 0;    ///< The difference between the two sides. A flat slope makes it less than the fill's weight.
  double bound = 0;   ///< (2 + pi) times the mean of the two strengths, or 1.2 times that for a round fill.
};

struct Strength {
  /// For each of Solution::slices, at the start and then at the end of each stage. NaN in a drained layer, and where
  /// nothing tells the strength.
  std::vector<std::vector<double>> profiles{};
  std::vector<double> assumed_ratios{};  ///< For each layer, the S that was assumed; NaN if none was.
  std::vector<BearingCheck> checks{};
  std::optional<Slice> first_unknown{};  ///< From the top. No check goes deeper.
};

/// The slope of the edge that a wide fill is assumed to have, as run over rise.
inline constexpr double assumed_side_slope = 2;

/// Empty unless the solution has stress profiles.
Strength strength_of(const Problem& problem, const Solution& solution);

/// A note, if an unknown strength limits the checks of a fill.
Note unknown_strength_note(const Problem& problem, const Solution& solution);

/// A warning, if some lift clearly exceeds its bound.
Note bearing_warning(const Problem& problem, const Solution& solution);

}  // namespace oedo::studies
