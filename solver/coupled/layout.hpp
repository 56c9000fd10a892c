#pragma once

#include "solver/segment.hpp"

namespace oedo::coupled {

/// A mesh of rectangles, graded toward whatever drains, has friction or ends a load. It has one cell along a direction
/// in which nothing can vary.
struct Layout {
  Layout(const Problem& problem, const InitialState& initial, std::size_t cells, std::size_t refinement);

  LineMesh radii;
  LineMesh depths;
};

}  // namespace oedo::coupled
