#pragma once

#include <vector>

#include "solver/problem.hpp"

namespace oedo {

/// The water table, and the level to which water rises in each drained layer. Both are depths below the first surface.
/// Excess pressure is counted from still water under the water table of the moment.
struct Groundwater {
  /// As it is at t = 0.
  explicit Groundwater(const Problem& problem);

  /// As a stage leaves it.
  [[nodiscard]] Groundwater after(const Problem& problem, const Stage& stage) const;

  void move_toward(const Groundwater& end, double fraction);

  /// The excess pressure at a depth in a drained layer, `fraction` of the way from this to `end`.
  [[nodiscard]] double pressure(const Groundwater& end, double fraction, std::size_t layer, double depth) const;

  double unit_weight;
  double table;
  std::vector<double> levels;  ///< For each layer.
  std::vector<bool> phreatic;  ///< Whether its level moves with the water table.
};

/// The excess pressure of the steady flow between the open faces and the drained layers at t = 0, at the top and the
/// bottom of each layer. `resistances` are the layers' thicknesses over their permeabilities.
std::vector<std::array<double, 2>> initial_seepage(const Problem& problem, const std::vector<double>& resistances);

/// Whether water goes on flowing after consolidation has ended.
bool seeps(const Problem& problem);

/// How many drained layers lie at the surface, where a vacuum reaches them.
inline std::size_t blanket_layers(const Problem& problem) {
  std::size_t count = 0;
  while (count < problem.layers.size() && problem.layers[count].drained) ++count;
  return count;
}

}  // namespace oedo
