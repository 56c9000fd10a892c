#pragma once

#include <vector>

#include "solver/initial_state.hpp"

namespace oedo {

/// A stretch of depth, or of radius, over which the solution is smooth. Its cells are even in a coordinate s that runs
/// from 0 to 1. Next to a graded end, distance grows as the square of s, which suits a front that advances as root
/// time.
struct Segment {
  double begin = 0;
  double end = 0;
  bool graded_begin = false;
  bool graded_end = false;
  double sharpness = 0;    ///< Draws the cells closer still to a graded end, for a thin layer of change there.
  bool geometric = false;  ///< The grading applies to the logarithm of position.
  std::size_t layer = 0;
  double share = 1;        ///< Of the nominal number of cells.
  bool has_drain = false;  ///< Along the depth: the drain reaches here.
  double softness = 1;     ///< Along the radius: the factor on compression, in the smear zone.
  double resistance = 1;   ///< Along the radius: the smear ratio, in the smear zone.

  /// Its finite elements, in a mesh with `refinement` times the cells of that whose full segments have `cells`.
  [[nodiscard]] std::size_t elements(std::size_t cells, std::size_t refinement) const;
  [[nodiscard]] double position(double s) const;
  [[nodiscard]] double coordinate(double position) const;
  /// The size of a cell here over that of the largest, were the segment not geometric.
  [[nodiscard]] double coarseness(double s) const;
};

/// The finite elements along the radius or the depth.
struct LineMesh {
  LineMesh(const std::vector<Segment>& segments, std::size_t cells, std::size_t refinement);

  [[nodiscard]] std::size_t cells() const { return of_cell.size(); }
  [[nodiscard]] double size(std::size_t cell) const { return edges[cell + 1] - edges[cell]; }
  /// The first that holds it.
  [[nodiscard]] std::size_t cell_at(double position) const;

  std::vector<double> edges;
  std::vector<Segment> of_cell;
};

/// What an earlier pass has shown that a mesh must resolve.
struct MeshTarget {
  double time = infinity;  ///< Into a stage.
  double load = 0;         ///< The greatest that is added to the initial stress.
};

/// Sharpens each segment in which the water would by then have left only a thin layer at its ends. Beside a drain that
/// is judged at the end of the run at the latest, and the layer stops growing where the drain takes the water.
void resolve_boundary_layers(std::vector<Segment>& segments, const Problem& problem, const InitialState& initial,
                             const MeshTarget& target);

/// Whether the lower half of the body is the mirror image of the upper.
bool is_symmetric(const Problem& problem);

std::vector<Segment> radial_segments(const UnitCell& cell);
/// Along the radius of the whole section. With no drain, nothing varies along it.
std::vector<Segment> section_segments(const Problem& problem);
/// Of the upper `half` only, for a body that is symmetric.
std::vector<Segment> vertical_segments(const Problem& problem, const InitialState& initial, bool half);

}  // namespace oedo
