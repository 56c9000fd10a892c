#include "solver/coupled/body.hpp"

namespace oedo::coupled {
namespace {

solid::Material material_at(const Problem& problem, const InitialState& initial, std::size_t layer, double depth) {
  const InitialPoint start = initial.at(layer, depth);
  return {*problem.layers[layer].solid, start.void_ratio, start.stress, start.preconsolidation};
}

/// The pressure that would compress the soil by a unit length.
double stiffness_of(const Problem& problem, const InitialState& initial) {
  double settlement = 0;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    const double thickness = problem.layers[i].thickness;
    const solid::Material middle = material_at(problem, initial, i, initial.top(i) + thickness / 2);
    settlement += thickness * middle.compressibility(middle.initial());
  }
  return 1 / settlement;
}

}  // namespace

Body::Body(const Problem& problem, const SolveOptions& options, std::size_t cells, std::size_t refinement)
    : initial(problem),
      layout(problem, initial, cells, refinement),
      height(problem.height()),
      area((square(problem.has_finite_fill() ? problem.fill->footprint.half_width : problem.outer_radius()) -
            square(layout.radii.edges.front())) /
           2),
      volume(area * height),
      pressure_scale(stiffness_of(problem, initial)),
      elements(Elements::make(problem, options, layout, pressure_scale)) {
  places.reserve(elements->points.size());
  for (const GaussPoint& point : elements->points) {
    const Segment& zone = layout.radii.of_cell[point.column];
    const Segment& level = layout.depths.of_cell[point.row];
    const Layer& layer = problem.layers[level.layer];
    // The outermost points bear the wall's friction. They are so near to it that this errs at second order.
    const bool has_friction = problem.friction && point.column + 1 == layout.radii.cells() &&
                              places.size() % points_across == points_across - 1;
    places.push_back(
        {.material = material_at(problem, initial, level.layer, point.depth),
         .void_ratio = initial.at(level.layer, point.depth).void_ratio,
         .vertical = layer.vertical_permeability.get(),
         .horizontal = layer.horizontal_permeability.get(),
         .resistance = level.has_drain ? zone.resistance : 1,
         .softness = level.has_drain ? zone.softness : 1,
         .wall_friction =
             has_friction ? problem.friction->coefficient * problem.outer_radius() * point.height / point.volume : 0,
         .cell_size = {problem.drain ? layout.radii.size(point.column) : 0, layout.depths.size(point.row)}});
  }
}

}  // namespace oedo::coupled
