#include "solver/coupled/sampler.hpp"

#include "solver/axisymmetric/parallel.hpp"

namespace oedo::coupled {
namespace {

/// The share of one of a cell's three Gauss points in the parabola through them, at a place from 0 to 1.
double share_at(std::size_t point, double place) {
  const double x = (place - 0.5) / std::sqrt(0.15);
  return point == 1 ? 1 - x * x : x * (x + (point == 0 ? -1 : 1)) / 2;
}

double share_along(const LineMesh& line, std::size_t cell, std::size_t point, double position) {
  return cell == line.cell_at(position) ? share_at(point, (position - line.edges[cell]) / line.size(cell)) : 0;
}

void add(const Body& body, const ConstState& state, std::size_t point, double weight, Sample& sum) {
  const solid::Particle& particle = state.particles[point];
  const solid::State& soil = particle.soil;
  const double void_ratio = body.places[point].void_ratio;
  const Sample own{particle.local[solid::local::pressure],
                   soil.stress(solid::vertical),
                   soil.stress(solid::radial),
                   soil.stress(solid::hoop),
                   soil.stress(solid::shear),
                   particle.compression,
                   void_ratio - (1 + void_ratio) * particle.compression,
                   particle.local[solid::local::outward_over_r] * body.elements->points[point].radius,
                   particle.local[solid::local::downward]};
  for (std::size_t i = 0; i < own.size(); ++i) sum[i] += weight * own[i];
}

}  // namespace

Gauge::Gauge(const Problem& problem, const Body& body, std::optional<double> radius, std::optional<double> depth)
    : body_(body) {
  if (!radius && problem.has_finite_fill()) radius = 0;
  for (std::size_t i = 0; i < body.places.size(); ++i) {
    const GaussPoint& point = body.elements->points[i];
    const double across = radius ? share_along(body.layout.radii, point.column, i % points_across, *radius)
                                 : point.volume / point.height / body.area;
    const double down = depth ? share_along(body.layout.depths, point.row, i % points_per_cell / points_across, *depth)
                              : point.height / body.height;
    if (across * down != 0) weights.emplace_back(i, across * down);
  }
}

Sample Gauge::read(const ConstState& state) const {
  Sample sum{};
  for (const auto& [point, weight] : weights) add(body_, state, point, weight, sum);
  axisymmetric::combine(sum);
  return sum;
}

PointValues point_values(const Sample& sample, bool has_void_ratio) {
  return {sample[sampled::pressure], sample[sampled::vertical], sample[sampled::compression],
          has_void_ratio ? sample[sampled::void_ratio] : NAN, sample[sampled::downward]};
}

std::vector<Sample> sample_corners(const Body& body, const ConstState& state) {
  const std::size_t width = body.layout.radii.edges.size();
  const std::size_t rows = body.layout.depths.edges.size();
  const auto cells_around = [](std::size_t edge, std::size_t edges) {
    return edge == 0 || edge + 1 == edges ? 1.0 : 2.0;
  };
  std::vector<Sample> corners(width * rows);
  for (std::size_t i = 0; i < body.places.size(); ++i) {
    const GaussPoint& point = body.elements->points[i];
    for (std::size_t corner = 0; corner < 4; ++corner) {
      const std::size_t column = point.column + corner % 2;
      const std::size_t row = point.row + corner / 2;
      const double weight = share_at(i % points_across, static_cast<double>(column - point.column)) *
                            share_at(i % points_per_cell / points_across, static_cast<double>(row - point.row));
      add(body, state, i, weight / (cells_around(column, width) * cells_around(row, rows)),
          corners[row * width + column]);
    }
  }
  axisymmetric::combine({corners.front().data(), corners.size() * sampled::count});
  return corners;
}

}  // namespace oedo::coupled
