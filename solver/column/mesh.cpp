#include "solver/column/mesh.hpp"

#include <algorithm>
#include <cmath>

#include "solver/groundwater.hpp"

namespace oedo::column {
namespace {

constexpr double relief_length = 0.1;  // [m]

}  // namespace

Mesh::Mesh(const Problem& problem, const InitialState& initial, std::size_t cells, const MeshTarget& target,
           bool extrapolate)
    : radial(problem.free_strain()),
      mirrored(is_symmetric(problem)),
      segments(radial ? radial_segments(problem.drain->cell) : vertical_segments(problem, initial, mirrored)),
      has_well(problem.well_resistance()),
      has_friction(problem.friction.has_value()),
      has_site(problem.is_site()),
      seeps(has_site && oedo::seeps(problem)),
      has_relief(problem.may_load_from_below()),
      relief_conductance(1 / (problem.water_unit_weight * square(relief_length))),
      law_states(problem.law_states()) {
  resolve_boundary_layers(segments, problem, initial, target);
  add_level(problem, cells, 1);
  if (!extrapolate) return;
  add_level(problem, cells, 2);
  add_level(problem, cells, 4);

  // The result is (4 fine - middle) / 3. It differs from the same formula on the two coarser meshes by 15 times its
  // error where the solution is smooth, but by much less where a front of yielding makes the error erratic.
  const double divisor = problem.is_kinked() ? 1.5 : 4;
  levels[0].weight = 0;
  levels[1].weight = -1.0 / 3;
  levels[2].weight = 4.0 / 3;
  levels[0].error_weight = 1.0 / 3 / divisor;
  levels[1].error_weight = -5.0 / 3 / divisor;
  levels[2].error_weight = 4.0 / 3 / divisor;
}

void Mesh::add_level(const Problem& problem, std::size_t cells, std::size_t refinement) {
  // `enclosed(x)` is the volume up to x, and `path` the distance from a centre to a face over the area on the way.
  // Near the axis that area is best taken at the face.
  const bool from_axis = radial && problem.drain->cell.drains_at_rim();
  const auto path = [&](double centre, double face) {
    if (!radial || face == 0) return std::abs(face - centre);
    return std::abs(from_axis ? 1 - centre / face : std::log(face / centre));
  };
  const auto enclosed = [&](double x) { return radial ? x * x / 2 : x; };
  const double body = enclosed(segments.back().end) - enclosed(segments.front().begin);
  const double scale = problem.water_unit_weight * body;
  const bool equal_strain_drain = problem.drain && !radial;
  const double drain_conductance =
      equal_strain_drain
          ? 2 / (problem.water_unit_weight * square(problem.drain->cell.outer_radius) * problem.drain->cell.mu())
          : 0;

  // A thin layer may be the one that matters, so it gets enough cells for a cubic, unless there are very many like it.
  const std::size_t fewest_cells = std::clamp<std::size_t>(200 / segments.size(), 1, 4);
  Level level{.cells = {.first = size()}};
  for (const Segment& segment : segments) {
    const auto share = static_cast<std::size_t>(std::lround(segment.share * static_cast<double>(cells)));
    const std::size_t count = refinement * std::max(share, fewest_cells);
    level.segments.push_back({size(), count});
    double before = segment.begin;
    for (std::size_t i = 0; i < count; ++i) {
      const double after = segment.position(static_cast<double>(i + 1) / static_cast<double>(count));
      const double s = (static_cast<double>(i) + 0.5) / static_cast<double>(count);
      const double centre = segment.position(s);
      joined.push_back(size() == level.cells.first ? 0 : 1);
      places.push_back({segment.layer, radial ? 0 : centre, segment.softness});
      volume.push_back((enclosed(after) - enclosed(before)) / body);
      norm_weight.push_back(volume.back() * std::min(1.0, square(square(1.3 * segment.coarseness(s)))));
      resistance_before.push_back(scale * segment.resistance * path(centre, before));
      resistance_after.push_back(scale * segment.resistance * path(centre, after));
      if (equal_strain_drain) drain.push_back(segment.has_drain ? volume.back() * drain_conductance : 0);
      if (equal_strain_drain && problem.drain->vacuum_at_tip != 1)
        vacuum_loss.push_back(problem.drain->vacuum_loss(centre, segments.back().end));
      if (has_well || has_friction || has_site) {
        above_centre.push_back(centre - before);
        below_centre.push_back(after - centre);
      }
      before = after;
    }
  }
  level.cells.count = size() - level.cells.first;
  outlet.resize(size());
  vacuum_outlet.resize(size());
  if (radial ? !from_axis : problem.top_drains()) {
    outlet[level.cells.first] = 1 / resistance_before[level.cells.first];
    vacuum_outlet[level.cells.first] = problem.vacuum_reaches_surface() ? 1 : 0;
  }
  if (radial ? from_axis : !mirrored && problem.bottom_drains()) {
    outlet.back() = 1 / resistance_after.back();
    vacuum_outlet.back() = radial ? 1 : 0;
  }
  levels.push_back(std::move(level));
}

}  // namespace oedo::column
