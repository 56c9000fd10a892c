#pragma once

#include "solver/column/state.hpp"

// Sums and extremes over the cells.
namespace oedo::column {

/// Means over the volume.
struct Totals {
  double strain = 0;
  double void_ratio = 0;
  double pressure = 0;
  double initial_stress = 0;
};

Totals add_up(const Mesh& mesh, const SoilPoints& soil, Cells cells, const ConstState& state);

struct Least {
  double void_ratio = infinity;
  double unloaded_stress = infinity;  ///< Effective stress less the load.
};

Least find_least(const SoilPoints& soil, Cells cells, const ConstState& state);

/// The mean square of a change of strain and pressure over all levels, in units of the accuracy.
double mean_square(const Mesh& mesh, const ConstState& change, const Accuracy& accuracy);

}  // namespace oedo::column
