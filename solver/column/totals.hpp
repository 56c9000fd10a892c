#pragma once

#include "solver/column/state.hpp"
#include "solver/limits.hpp"

// Sums and extremes over the cells.
namespace oedo::column {

/// Means over the volume.
struct Totals {
  double strain = 0;
  double void_ratio = 0;
  double pressure = 0;
  double pressure_left = 0;
  double unloaded_stress = 0;  ///< Total stress less the load and the still water.
};

Totals add_up(const Mesh& mesh, const SoilPoints& soil, Cells cells, const ConstState& state);

Extremes find_extremes(const SoilPoints& soil, Cells cells, const ConstState& state, double load);

/// The mean square of a change of strain and pressure over all levels, in units of the accuracy.
double mean_square(const Mesh& mesh, const ConstState& change, const Accuracy& accuracy);

}  // namespace oedo::column
