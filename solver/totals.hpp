#pragma once

#include "solver/limits.hpp"
#include "solver/soil_points.hpp"

// Sums and extremes over the points of soil, which both engines hold alike.
namespace oedo {

/// Consecutive cells, or points.
struct Cells {
  std::size_t first = 0;
  std::size_t count = 0;
  [[nodiscard]] std::size_t end() const { return first + count; }
};

/// The part of an engine's state that is at the points of soil.
struct PointState {
  ConstValues pressure{};
  ConstValues strain{};
  ConstValues plastic{};
  ConstValues stress_reduction{};  ///< Empty without wall friction or a site.
  double vacuum = 0;
  ConstValues steady{};  ///< The pressures at rest; empty if they are those of the vacuum.
};

/// Sums weighted by volume.
struct Totals {
  double strain = 0;
  double void_ratio = 0;
  double pressure = 0;
  double remaining_pressure = 0;
  double unloaded_stress = 0;  ///< Total stress less the load and the still water.
};

Totals add_up(ConstValues volume, const SoilPoints& soil, Cells cells, const PointState& state);

/// With `at_rest`, the stress is that which the soil would come to under the present loading.
Extremes find_extremes(const SoilPoints& soil, Cells cells, const PointState& state, double load, bool at_rest = false);

/// The weighted sum of squares of a change of strain and pressure, in units of the accuracy.
double sum_of_squares(ConstValues weights, const PointState& change, const Accuracy& accuracy);

/// The weighted sum of squares of SoilPoints::missed_peak.
double missed_peak_squares(ConstValues weights, const SoilPoints& soil, const PointState& now,
                           const PointState& previous, const PointState& base);

/// The strain, summed by volume, that the stresses of `soil` would give in `duration`. Alters `soil`.
double strain_sum(ConstValues volume, SoilPoints& soil, Cells cells, ConstValues plastic, double duration);

/// The strain, summed by volume, that this load would give in `duration` if the soil drained at once. Alters `soil`.
double drained_strain_sum(ConstValues volume, SoilPoints& soil, Cells cells, ConstValues plastic, double load,
                          double duration);

double weighted_sum(ConstValues weights, ConstValues values);

}  // namespace oedo
