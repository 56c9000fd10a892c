#pragma once

#include "solver/column/state.hpp"

namespace oedo::column {

/// Darcy's law on the mesh: every flow [1/s, per unit volume of the body] and its derivatives by the excess pressure
/// and the effective stress of the cells it depends on.
struct Flow {
  Flow(const Mesh& mesh, Kinematics kinematics);

  void evaluate(const Mesh& mesh, const SoilPoints& soil, const ConstState& state);

  /// Beside a load, or above a footing, the water that rises from below can press harder than the soil weighs. That is
  /// an effect of solving one vertical alone: real water escapes sideways. So where the effective stress s of a
  /// logarithmic law falls below r, which is a tenth of its initial or its final value, water leaves at
  ///     k r (r / s - 1)^2 / (gamma_w (0.1 m)^2)   for each unit of volume.
  void relieve(const Mesh& mesh, const SoilPoints& soil, const ConstState& state);

  /// The rate at which water leaves these cells.
  [[nodiscard]] double outflow(const SoilPoints& soil, Cells cells) const;
  /// The change in that rate, to first order, for changes in the cells' pressures and in the load.
  [[nodiscard]] double outflow_change(const SoilPoints& soil, Cells cells, ConstValues pressure, double load) const;

  double finite;         ///< 1 in finite strain and 0 in small, so that the stretch is 1 - finite * strain.
  double radial_finite;  ///< The same where a cell's flows are all multiplied by its stretch, as in free strain.

  // The paths of the water. They are the mesh's, until a Site changes them.
  Array joined;
  Array outlet;
  Array drain;
  Array outlet_pressure;  ///< Beyond each cell's outlet, but for the vacuum at a face.

  // Across face i, from cell i - 1 to cell i. There is one more face than there are cells.
  Array flux;
  Array conductance;
  Array flux_by_stress_before;
  Array flux_by_stress_after;

  // Out of each cell, through an open face or to the drain.
  Array sink;
  Array sink_conductance;
  Array sink_by_stress;
  Array drain_conductance;  ///< The part of sink_conductance that leads to the drain.
  Array drain_by_stress;
  Array drain_pressure;
  Array relief;  ///< The part of `sink` that relieve() gives. Empty unless the mesh has that.

  // For each cell, along the chain.
  Array resistivity;        ///< Stretch / kv, or 1 / kh [s/m]
  Array resistivity_slope;  ///< d(ln resistivity)/d(stress) [1/kPa]
};

}  // namespace oedo::column
