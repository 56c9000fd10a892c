#include "solver/initial_state.hpp"

#include <algorithm>
#include <cmath>

namespace oedo {
namespace {

/// The steps through a layer whose unit weight changes with stress.
constexpr int weight_steps = 48;

double preconsolidation_at(const Layer& layer, double stress) {
  const auto [kind, value] = layer.preconsolidation;
  switch (kind) {
    case Preconsolidation::Kind::ratio:
      return value * stress;
    case Preconsolidation::Kind::pressure:
      return value;
    case Preconsolidation::Kind::margin:
      return stress + value;
  }
  return stress;
}

/// The initial void ratio from which loading joins the layer's virgin line. Under every law the void ratio that is
/// reached is linear in the initial one, so two trials find it.
double void_ratio_below_virgin_line(const Layer& layer, InitialPoint point) {
  const InitialPoint anchor{layer.virgin_stress, layer.void_ratio, layer.virgin_stress, point.stress_offset};
  const double meeting = std::max(anchor.stress, point.preconsolidation);
  const auto reached = [&](const InitialPoint& from) {
    return from.void_ratio - layer.compression->first_loading(from.loaded_to(meeting)).compression;
  };
  point.void_ratio = 0;
  const double from_zero = reached(point);
  point.void_ratio = 1;
  return (reached(anchor) - from_zero) / (reached(point) - from_zero);
}

InitialPoint point_under(const Layer& layer, double stress) {
  InitialPoint point{stress, layer.void_ratio, preconsolidation_at(layer, stress),
                     layer.compression->traits().stress_offset};
  if (layer.void_ratio_source == VoidRatioSource::virgin_line)
    point.void_ratio = void_ratio_below_virgin_line(layer, point);
  if (layer.void_ratio_source == VoidRatioSource::law)
    point.void_ratio = layer.compression->own_void_ratio(stress, point.preconsolidation);
  return point;
}

}  // namespace

compression::Point InitialPoint::loaded_to(double new_stress) const {
  const double from = stress + stress_offset;
  return {void_ratio, stress, from > 0 ? std::log((preconsolidation + stress_offset) / from) : 0, new_stress};
}

PointValues InitialPoint::values(bool has_void_ratio, double load, double pressure, double strain,
                                 double settlement) const {
  return {pressure, stress + load - pressure, strain, has_void_ratio ? void_ratio - (1 + void_ratio) * strain : NAN,
          settlement};
}

InitialState::InitialState(const Problem& problem) : problem_(problem), tops_{0} {
  Node node{0, problem.initial_stress};
  for (const Layer& layer : problem.layers) {
    const double bottom = node.depth + layer.thickness;
    const bool varies = layer.weight.kind == Weight::Kind::specific_gravity && layer.void_ratio_varies();
    const int steps = varies ? weight_steps : 1;
    std::vector<Node>& nodes = nodes_.emplace_back();
    for (const double end : {std::clamp(problem.water_table, node.depth, bottom), bottom}) {
      const double start = node.depth;
      for (int step = 1; step <= steps && end > start; ++step) {
        // The steps are shortest at the top, where a small stress makes the void ratio change fastest.
        const double depth = std::lerp(start, end, std::pow(static_cast<double>(step) / steps, 3));
        nodes.push_back(node);
        node = {depth, stress_below(layer, node, depth)};
      }
    }
    tops_.push_back(bottom);
  }
}

double InitialState::stress_below(const Layer& layer, const Node& node, double depth) const {
  if (layer.weight.kind == Weight::Kind::none) return node.stress;
  const double water = problem_.water_unit_weight;
  const double buoyancy = node.depth >= problem_.water_table ? water : 0;
  const double step = depth - node.depth;
  if (layer.weight.kind == Weight::Kind::unit_weight) return node.stress + (layer.weight.value - buoyancy) * step;

  const auto weight = [&](double stress) {
    const double e = point_under(layer, stress).void_ratio;
    return (layer.weight.value + e) * water / (1 + e) - buoyancy;
  };
  const double k1 = weight(node.stress);
  const double k2 = weight(node.stress + step / 2 * k1);
  const double k3 = weight(node.stress + step / 2 * k2);
  return node.stress + step / 6 * (k1 + 2 * k2 + 2 * k3 + weight(node.stress + step * k3));
}

InitialPoint InitialState::at(std::size_t layer, double depth) const {
  const std::vector<Node>& nodes = nodes_[layer];
  const auto below =
      std::partition_point(nodes.begin() + 1, nodes.end(), [&](const Node& node) { return node.depth <= depth; });
  const Layer& soil = problem_.layers[layer];
  return point_under(soil, stress_below(soil, *(below - 1), depth));
}

}  // namespace oedo
