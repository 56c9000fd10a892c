#include "solver/coupled/layout.hpp"

namespace oedo::coupled {
namespace {

/// A direction in which only the stress varies needs fewer cells than one in which the water flows.
constexpr double lesser_share = 0.5;

std::vector<Segment> across(const Problem& problem) {
  const double outer = problem.outer_radius();
  if (problem.has_finite_fill()) {
    const Footprint& footprint = problem.fill->footprint;
    const double toe = footprint.half_width;
    const double crest = footprint.side_slope > 0 ? footprint.half_width_at(footprint.height) : toe;
    const bool has_both = crest > 0.02 * toe && crest < 0.98 * toe;
    std::vector<Segment> segments{{.end = has_both ? crest : toe, .graded_end = true, .share = lesser_share}};
    if (has_both) segments.push_back({.begin = crest, .end = toe, .share = lesser_share});
    segments.push_back({.begin = toe, .end = outer, .graded_begin = true, .geometric = true});
    return segments;
  }
  std::vector<Segment> segments{{.end = outer, .share = problem.friction ? lesser_share : 0}};
  if (problem.drain) segments = radial_segments(problem.drain->cell);
  if (problem.friction) segments.back().graded_end = true;
  return segments;
}

std::vector<Segment> down(const Problem& problem, const InitialState& initial) {
  std::vector<Segment> segments = vertical_segments(problem, initial, false);
  const Faces& faces = problem.faces;
  const bool shears = problem.friction || (problem.drain && (faces.rough_top || faces.rough_base || !faces.rigid_top));
  if (!shears || segments.size() > 1) return segments;
  segments.front().graded_begin = segments.front().graded_end = true;
  if (problem.drainage == Drainage::none) segments.front().share = lesser_share;
  return segments;
}

}  // namespace

Layout::Layout(const Problem& problem, const InitialState& initial, std::size_t cells, std::size_t refinement)
    : radii(across(problem), cells, refinement), depths(down(problem, initial), cells, refinement) {}

}  // namespace oedo::coupled
