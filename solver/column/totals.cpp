#include "solver/column/totals.hpp"

namespace oedo::column {
namespace {

double void_ratio_at(const SoilPoints& soil, const ConstState& state, std::size_t i) {
  return soil.initial_void_ratio[i] - (1 + soil.initial_void_ratio[i]) * state.strain[i];
}

}  // namespace

OEDO_VECTORISED Totals add_up(const Mesh& mesh, const SoilPoints& soil, Cells cells, const ConstState& state) {
  Totals totals;
  for (std::size_t i = cells.first; i < cells.end(); ++i) {
    totals.strain += mesh.volume[i] * state.strain[i];
    totals.void_ratio += mesh.volume[i] * void_ratio_at(soil, state, i);
    totals.pressure += mesh.volume[i] * state.pressure[i];
    totals.pressure_left += mesh.volume[i] * std::abs(state.pressure[i] + state.vacuum[0]);
    totals.unloaded_stress += mesh.volume[i] * soil.initial_stress[i];
  }
  if (!mesh.has_friction) return totals;
  for (std::size_t i = cells.first; i < cells.end(); ++i) totals.unloaded_stress -= mesh.volume[i] * state.shed[i];
  return totals;
}

Extremes find_extremes(const SoilPoints& soil, Cells cells, const ConstState& state, double load) {
  Extremes extremes;
  for (std::size_t i = cells.first; i < cells.end(); ++i) {
    const double shed = state.shed.empty() ? 0 : state.shed[i];
    extremes.least_void_ratio = smaller(extremes.least_void_ratio, void_ratio_at(soil, state, i));
    extremes.greatest_void_ratio = larger(extremes.greatest_void_ratio, void_ratio_at(soil, state, i));
    extremes.least_stress = smaller(extremes.least_stress, soil.initial_stress[i] + load - shed - state.pressure[i]);
  }
  return extremes;
}

OEDO_VECTORISED double mean_square(const Mesh& mesh, const ConstState& change, const Accuracy& accuracy) {
  const double per_strain = 1 / accuracy.strain;
  const double per_stress = 1 / accuracy.stress;
  double sum = 0;
  for (std::size_t i = 0; i < change.strain.size(); ++i) {
    sum += mesh.norm_weight[i] * (square(change.strain[i] * per_strain) + square(change.pressure[i] * per_stress));
  }
  return sum / static_cast<double>(mesh.levels.size());
}

}  // namespace oedo::column
