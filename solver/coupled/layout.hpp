#pragma once

#include "solver/segment.hpp"

namespace oedo::coupled {

/// The cells along the radius or the depth.
struct Line {
  Line(const std::vector<Segment>& segments, std::size_t cells, std::size_t refinement);

  [[nodiscard]] std::size_t cells() const { return of_cell.size(); }
  [[nodiscard]] double size(std::size_t cell) const { return edges[cell + 1] - edges[cell]; }
  /// The first that holds it.
  [[nodiscard]] std::size_t cell_at(double position) const;

  std::vector<double> edges;
  std::vector<Segment> of_cell;
};

/// A mesh of rectangles, graded toward whatever drains, has friction or ends a load. It has one cell along a direction
/// in which nothing can vary.
struct Layout {
  Layout(const Problem& problem, const InitialState& initial, std::size_t cells, std::size_t refinement);

  Line radii;
  Line depths;
};

}  // namespace oedo::coupled
