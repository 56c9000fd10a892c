#include "solver/totals.hpp"

namespace oedo {
namespace {

double void_ratio_at(const SoilPoints& soil, const PointState& state, std::size_t i) {
  return soil.initial_void_ratio[i] - (1 + soil.initial_void_ratio[i]) * state.strain[i];
}

}  // namespace

OEDO_VECTORISED Totals add_up(ConstValues volume, const SoilPoints& soil, Cells cells, const PointState& state) {
  Totals totals;
  for (std::size_t i = cells.first; i < cells.end(); ++i) {
    totals.strain += volume[i] * state.strain[i];
    totals.void_ratio += volume[i] * void_ratio_at(soil, state, i);
    totals.pressure += volume[i] * state.pressure[i];
    totals.remaining_pressure += volume[i] * std::abs(state.pressure[i] + state.vacuum);
    totals.unloaded_stress += volume[i] * soil.initial_stress[i];
  }
  if (state.stress_reduction.empty()) return totals;
  for (std::size_t i = cells.first; i < cells.end(); ++i)
    totals.unloaded_stress -= volume[i] * state.stress_reduction[i];
  if (state.steady.empty()) return totals;
  totals.remaining_pressure = 0;
  for (std::size_t i = cells.first; i < cells.end(); ++i)
    totals.remaining_pressure += volume[i] * std::abs(state.pressure[i] - state.steady[i]);
  return totals;
}

Extremes find_extremes(const SoilPoints& soil, Cells cells, const PointState& state, double load, bool at_rest) {
  Extremes extremes;
  for (std::size_t i = cells.first; i < cells.end(); ++i) {
    const double stress_reduction = state.stress_reduction.empty() ? 0 : state.stress_reduction[i];
    extremes.least_void_ratio = smaller(extremes.least_void_ratio, void_ratio_at(soil, state, i));
    extremes.greatest_void_ratio = larger(extremes.greatest_void_ratio, void_ratio_at(soil, state, i));
    const double pressure = !at_rest ? state.pressure[i] : (state.steady.empty() ? -state.vacuum : state.steady[i]);
    extremes.least_stress = smaller(extremes.least_stress, soil.initial_stress[i] + load - stress_reduction - pressure);
  }
  return extremes;
}

OEDO_VECTORISED double sum_of_squares(ConstValues weights, const PointState& change, const Accuracy& accuracy) {
  const double per_strain = 1 / accuracy.strain;
  const double per_stress = 1 / accuracy.stress;
  double sum = 0;
  for (std::size_t i = 0; i < change.strain.size(); ++i) {
    sum += weights[i] * (square(change.strain[i] * per_strain) + square(change.pressure[i] * per_stress));
  }
  return sum;
}

OEDO_VECTORISED double weighted_sum(ConstValues weights, ConstValues values) {
  double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) sum += weights[i] * values[i];
  return sum;
}

double missed_peak_squares(ConstValues weights, const SoilPoints& soil, const PointState& now,
                           const PointState& previous, const PointState& base) {
  double sum = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    sum +=
        weights[i] * square(soil.missed_peak(i, now.plastic[i] - previous.plastic[i], now.strain[i] - base.strain[i]));
  }
  return sum;
}

double strain_sum(ConstValues volume, SoilPoints& soil, Cells cells, ConstValues plastic, double duration) {
  soil.compress(1 / duration, plastic, plastic);
  double strain = 0;
  for (std::size_t i = cells.first; i < cells.end(); ++i) strain += volume[i] * soil.strain[i];
  return strain;
}

double drained_strain_sum(ConstValues volume, SoilPoints& soil, Cells cells, ConstValues plastic, double load,
                          double duration) {
  for (std::size_t i = 0; i < soil.size(); ++i) soil.stress[i] = soil.initial_stress[i] + load;
  return strain_sum(volume, soil, cells, plastic, duration);
}

}  // namespace oedo
