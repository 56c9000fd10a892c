#include "solver/axisymmetric/axis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace oedo::axisymmetric {

Axis::Axis(const std::vector<Segment>& segments, std::size_t cells, std::size_t refinement, const Element& element,
           bool radial)
    : LineMesh(segments, cells, refinement), element_(element) {
  for (std::size_t cell = 0; cell < of_cell.size(); ++cell) {
    for (std::size_t j = 0; j < element.nodes; ++j) {
      positions_.push_back(std::lerp(edges[cell], edges[cell + 1], element.positions[j]));
      mean_.push_back(element.weights[j] * size(cell) * (radial ? positions_.back() : 1));
    }
  }
  const double total = std::accumulate(mean_.begin(), mean_.end(), 0.0);
  for (double& weight : mean_) weight /= total;
}

std::pair<std::size_t, double> Axis::locate(double position) const {
  const std::size_t cell = cell_at(position);
  return {cell, std::clamp((position - edges[cell]) / size(cell), 0.0, 1.0)};
}

std::vector<double> Axis::at(double position) const {
  std::vector<double> weights(points());
  const auto [cell, x] = locate(position);
  std::copy_n(element_.values(x).begin(), element_.nodes, &weights[cell * element_.nodes]);
  return weights;
}

NodeValues Axis::rest_of_cell(std::size_t cell, double x) const {
  NodeValues integrals{};
  for (std::size_t q = 0; q < element_.nodes; ++q) {
    const NodeValues values = element_.values(std::lerp(x, 1.0, element_.positions[q]));
    for (std::size_t j = 0; j < element_.nodes; ++j)
      integrals[j] += element_.weights[q] * (1 - x) * size(cell) * values[j];
  }
  return integrals;
}

std::vector<double> Axis::beyond(double position) const {
  std::vector<double> weights(points());
  const auto [first, x] = locate(position);
  for (std::size_t cell = first; cell < cells(); ++cell) {
    std::copy_n(rest_of_cell(cell, cell == first ? x : 0).begin(), element_.nodes, &weights[cell * element_.nodes]);
  }
  return weights;
}

std::vector<std::size_t> Axis::grid_points(std::size_t most) const {
  const std::size_t nodes = element_.nodes;
  const std::size_t stride = 1 + cells() * (nodes - 1) / (most + 1);
  std::vector<std::size_t> chosen;
  std::size_t counted = 0;
  for (std::size_t point = 0; point < points(); ++point) {
    const bool starts = point == 0 || segment_of(point).begin != segment_of(point - 1).begin;
    const bool ends = point + 1 == points() || segment_of(point).begin != segment_of(point + 1).begin;
    if (point % nodes == 0 && !starts) continue;
    if (starts) counted = 0;
    if (counted++ % stride == 0 || ends) chosen.push_back(point);
  }
  return chosen;
}

}  // namespace oedo::axisymmetric
