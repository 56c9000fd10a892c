#include "solver/axisymmetric/mesh.hpp"

namespace oedo::axisymmetric {

Mesh::Mesh(const Problem& problem, const InitialState& initial, std::size_t cells, std::size_t refinement)
    : element(problem.degree),
      radii(section_segments(problem), cells, refinement, element, true),
      depths(vertical_segments(problem, initial, false), cells, refinement, element, false),
      partition(radii.cells(), depths.cells(), problem.degree),
      law_states(problem.law_states()) {
  const std::size_t nodes = element.nodes;
  const std::size_t drain_side = problem.drain && problem.drain->cell.drains_at_rim() ? radii.points() - 1 : 0;
  // The drain ends at its tip, which is also the first point of the cell below.
  const auto on_drain = [&](std::size_t down) {
    return depths.segment_of(down).has_drain || (down > 0 && depths.segment_of(down - 1).has_drain);
  };
  for (const auto& [column, row] : partition.cells) {
    const std::size_t layer = depths.segment_of(row * nodes).layer;
    if (layers.empty() || layers.back().first != layer) layers.emplace_back(layer, Cells{size(), 0});
    layers.back().second.count += nodes * nodes;
    for (std::size_t down = row * nodes; down < (row + 1) * nodes; ++down) {
      for (std::size_t out = column * nodes; out < (column + 1) * nodes; ++out) {
        on_axes.push_back({static_cast<unsigned>(out), static_cast<unsigned>(down)});
        volume.push_back(radii.mean()[out] * depths.mean()[down]);
        // A drain with well resistance has a fixed pressure only at its outlet.
        const bool drain = out == drain_side && on_drain(down) && (down == 0 || !problem.well_resistance());
        const bool base = down + 1 == depths.points() && problem.bottom_drains();
        const bool top = down == 0 && problem.top_drains();
        boundary.push_back(drain || top ? Boundary::vacuum : (base ? Boundary::open : Boundary::none));
      }
    }
  }
}

std::vector<SoilPoints::Place> Mesh::places() const {
  std::vector<SoilPoints::Place> all;
  all.reserve(size());
  for (const auto& [out, down] : on_axes)
    all.push_back({depths.segment_of(down).layer, depths.position(down), radii.segment_of(out).softness});
  return all;
}

}  // namespace oedo::axisymmetric
