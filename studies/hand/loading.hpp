#pragma once

#include "models/note.hpp"
#include "solver/initial_state.hpp"

// The loading of a site as the classical calculation takes it: nothing sinks, and each change comes evenly over its
// ramp.
namespace oedo::studies {

/// The problem with the durations and the thicknesses of fill that its solution had, in place of any `until` or
/// `level`.
Problem as_built(const Problem& problem, const Solution& solution);

/// The whole loading, once a change of it is complete.
struct LoadState {
  double start = 0;  ///< Of that change.
  double ramp = 0;
  double stress = 0;  ///< Wide, and beyond the initial one.
  double vacuum = 0;
  double water_table = 0;
  Burden burden{};
  std::vector<double> amounts{};  ///< Of each of Problem::loads.

  /// The effective stress that it adds in the end, on the centre line. It includes any initial excess pressure.
  [[nodiscard]] double at(const Problem& problem, const InitialState& initial, std::size_t layer, double depth) const;
};

/// One for each stage of an as_built() problem that changes the loading, after one for any initial excess pressure.
std::vector<LoadState> load_states(const Problem& problem);

/// Why the classical calculation does not apply; empty if nothing in the problem's kind speaks against it.
Note classical_obstacle(const Problem& problem, const Solution& solution);

}  // namespace oedo::studies
