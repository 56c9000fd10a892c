#pragma once

#include "studies/fit/descent.hpp"
#include "studies/fit/fit.hpp"

// Soils far from the best one that may meet the readings as well. No slope at the best can reveal them.
namespace oedo::studies {

struct Alternative {
  Rival::Kind kind = Rival::Kind::other_minimum;
  Point point{};
};

/// A soil that never yields, one that is normally consolidated from the start, those that yield on each side of a load,
/// and those of the other rough descents, each at its own least misfit. Those that are plainly worse than the best, or
/// the same, are left out.
std::vector<Alternative> find_alternatives(const Misfit& misfit, const Weighting& weighting, const Point& best,
                                           const std::vector<Point>& other_ends, const Workers& workers);

}  // namespace oedo::studies
