#include "solver/groundwater.hpp"

#include <cmath>

namespace oedo {

Groundwater::Groundwater(const Problem& problem) : unit_weight(problem.water_unit_weight), table(problem.water_table) {
  double top = 0;
  bool at_surface = true;
  for (const Layer& layer : problem.layers) {
    at_surface = at_surface && layer.drained;
    levels.push_back(table - layer.head);
    phreatic.push_back(layer.drained && layer.head == 0 && (at_surface || top < table));
    top += layer.thickness;
  }
}

Groundwater Groundwater::after(const Problem& problem, const Stage& stage) const {
  Groundwater next = *this;
  next.table = stage.water_table.value_or(table);
  // A drained layer that is dug into is open to the water in the excavation, unless it has a head of its own.
  double floor = stage.excavation.value_or(0);
  for (const Placement& placement : stage.loads) floor = std::max(floor, problem.loads[placement.load].floor);
  double top = 0;
  for (std::size_t i = 0; floor > 0 && i < levels.size() && top <= floor * (1 + 1e-9);
       top += problem.layers[i++].thickness)
    next.phreatic[i] = phreatic[i] || (problem.layers[i].drained && levels[i] == problem.water_table);
  for (const auto& [layer, rise] : stage.heads) {
    next.levels[layer] = problem.water_table - problem.layers[layer].head - rise;
    next.phreatic[layer] = false;
  }
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (next.phreatic[i]) next.levels[i] = next.table;
  }
  return next;
}

void Groundwater::move_toward(const Groundwater& end, double fraction) {
  table = std::lerp(table, end.table, fraction);
  for (std::size_t i = 0; i < levels.size(); ++i) levels[i] = std::lerp(levels[i], end.levels[i], fraction);
  phreatic = end.phreatic;
}

double Groundwater::pressure(const Groundwater& end, double fraction, std::size_t layer, double depth) const {
  const auto below = [&](double from, double to) { return std::max(depth - std::lerp(from, to, fraction), 0.0); };
  return unit_weight * (below(levels[layer], end.levels[layer]) - below(table, end.table));
}

std::vector<std::array<double, 2>> initial_seepage(const Problem& problem, const std::vector<double>& resistances) {
  const Groundwater water(problem);
  const std::size_t count = problem.layers.size();
  std::vector<std::array<double, 2>> ends(count);
  double depth = 0;
  for (std::size_t i = 0; i < count; depth += problem.layers[i++].thickness) {
    if (!problem.layers[i].drained) continue;
    ends[i] = {water.pressure(water, 0, i, depth), water.pressure(water, 0, i, depth + problem.layers[i].thickness)};
  }
  for (std::size_t first = 0, last = 0; first < count; first = last + 1) {
    double whole = 0;
    for (last = first; last < count && !problem.layers[last].drained; ++last) whole += resistances[last];
    double above = first > 0 ? ends[first - 1][1] : 0;
    double below = last < count ? ends[last][0] : 0;
    if (first == 0 && !problem.top_drains()) above = below;
    if (last == count && !problem.bottom_drains()) below = above;
    double passed = 0;
    for (std::size_t i = first; i < last; passed += resistances[i++])
      ends[i] = {std::lerp(above, below, passed / whole), std::lerp(above, below, (passed + resistances[i]) / whole)};
  }
  return ends;
}

bool seeps(const Problem& problem) {
  const auto moves_water = [](const Stage& one) { return one.vacuum > 0 || one.water_table || !one.heads.empty(); };
  if (problem.drain && problem.drain->has_uneven_vacuum() && problem.has_vacuum()) return true;
  return problem.has_drained_layer() && (problem.has_heads() || std::ranges::any_of(problem.stages, moves_water));
}

}  // namespace oedo
