#pragma once

#include "solver/column/site.hpp"

namespace oedo::column {

/// Well resistance: what flows away along the drain is what the soil gives it. The drain is open at the top, and at an
/// open base or a drained layer that it reaches. It kinks as the soil settles, so its length stays the same.
struct Well {
  /// A value for the soil's water and one for the drain's.
  struct Pair {
    double soil = 0;
    double drain = 0;
  };
  /// A 2 by 2 matrix, by its columns.
  struct Square {
    Pair by_soil;
    Pair by_drain;
  };

  Well(const Problem& problem, const Mesh& mesh);

  /// Linearises the drain's water balance in every cell. The right-hand sides go to the `well` of the system's changes.
  void assemble(const Flow& flow, const Site* site, const ConstState& state, LinearSystem& system);

  /// Takes the place of LinearSystem::solve.
  void solve(LinearSystem& system, const Flow& flow, bool with_load);

  // Conductances, in the units of Flow.
  Array across;  ///< Of face i, from cell i - 1 to cell i.
  Array to_top;
  Array to_base;
  Array own;  ///< Of all paths from a cell along the drain; 1 where there is no drain.

  // The derivatives of a cell's balance by the drain's pressure above, at and below it,
  Array lower;
  Array diagonal;
  Array upper;
  // and by the soil's pressure and its stress reduction.
  Array by_pressure;
  Array by_stress_reduction;

  std::vector<Square> couplings;  ///< Room for the elimination.
};

}  // namespace oedo::column
