#include "solver/axisymmetric/sampler.hpp"

#include <algorithm>

#include "solver/axisymmetric/parallel.hpp"

namespace oedo::axisymmetric {
namespace {

/// A finer mesh is reported at every second node, or every third.
constexpr std::size_t most_grid_points = 256;

std::vector<double> across(const Mesh& mesh, const Probe& probe) {
  return probe.radius ? mesh.radii.at(*probe.radius) : mesh.radii.mean();
}

}  // namespace

WeightedSum::WeightedSum(const Mesh& mesh, const std::vector<double>& along_radius,
                         const std::vector<double>& along_depth) {
  for (std::size_t p = 0; p < mesh.size(); ++p) {
    const double weight = along_radius[mesh.on_axes[p][0]] * along_depth[mesh.on_axes[p][1]];
    if (weight != 0) terms_.emplace_back(p, weight);
  }
}

double WeightedSum::operator()(ConstValues values) const {
  double sum = 0;
  for (const auto& [point, weight] : terms_) sum += weight * values[point];
  return sum;
}

Site::Site(const Problem& problem, const InitialState& ground, const Mesh& mesh, const Probe& probe)
    : value(mesh, across(mesh, probe), mesh.depths.at(probe.depth)),
      below(mesh, across(mesh, probe), mesh.depths.beyond(probe.depth)),
      initial(ground.at(ground.layer_at(probe.depth), probe.depth)),
      has_void_ratio(problem.layers[ground.layer_at(probe.depth)].has_void_ratio()) {}

Grid field_grid(const Mesh& mesh) {
  Grid grid;
  for (const std::size_t point : mesh.depths.grid_points(most_grid_points))
    grid.depths.push_back(mesh.depths.position(point));
  for (const std::size_t point : mesh.radii.grid_points(most_grid_points))
    grid.radii.push_back(mesh.radii.position(point));
  return grid;
}

std::vector<PointValues> gather_field(const Problem& problem, const InitialState& initial, const Mesh& mesh,
                                      const ConstState& state) {
  // The pressure and the strain at every depth, at each radius of the grid.
  const std::vector<std::size_t> columns = mesh.radii.grid_points(most_grid_points);
  const std::size_t height = mesh.depths.points();
  std::vector<double> pressure(columns.size() * height);
  std::vector<double> strain(pressure.size());
  for (std::size_t p = 0; p < mesh.size(); ++p) {
    const auto [out, down] = mesh.on_axes[p];
    const auto column = std::lower_bound(columns.begin(), columns.end(), out);
    if (*column != out) continue;
    const std::size_t at = static_cast<std::size_t>(column - columns.begin()) * height + down;
    pressure[at] = state.pressure[p];
    strain[at] = state.strain[p];
  }
  combine(pressure);
  combine(strain);

  std::vector<PointValues> field;
  for (const std::size_t down : mesh.depths.grid_points(most_grid_points)) {
    const double depth = mesh.depths.position(down);
    const std::size_t layer = mesh.depths.segment_of(down).layer;
    const InitialPoint start = initial.at(layer, depth);
    const std::vector<double> below = mesh.depths.beyond(depth);
    for (std::size_t at = down; at < pressure.size(); at += height) {
      double settlement = 0;
      for (std::size_t i = 0; i < height; ++i) settlement += below[i] * strain[at - down + i];
      field.push_back(
          start.values(problem.layers[layer].has_void_ratio(), state.load, pressure[at], strain[at], settlement));
    }
  }
  return field;
}

}  // namespace oedo::axisymmetric
