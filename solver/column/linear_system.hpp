#pragma once

#include "solver/column/flow.hpp"

namespace oedo::column {

/// A change in the unknowns of every cell. Those that a case does not have are zero.
struct Change {
  Array pressure;
  Array stress_reduction;
  Array well;
  Array slip;  ///< Of the cell's upper face along the wall.
};

/// The water balance of every cell,
///     volume * rate_factor * (strain - base strain) = net outflow,
/// linearised exactly in the pressures and the load. The matrix is tridiagonal.
class LinearSystem {
 public:
  explicit LinearSystem(std::size_t size, std::size_t finest_first = 0);

  void assemble(const Mesh& mesh, const SoilPoints& soil, const Flow& flow, double rate_factor,
                ConstValues base_strain);

  /// Makes `per_load` the response to these changes of total stress, one for each cell, and not to a wide load.
  void load_unevenly(const Flow& flow, ConstValues changes);

  /// Newton's correction is then `correction`, plus `per_load` times the correction to the load.
  /// `per_load` is found only if asked for.
  void solve(bool with_load);

  std::size_t split;  ///< Where the finest level begins.
  Array lower;
  Array diagonal;
  Array upper;
  Change correction;
  Change per_load;
};

}  // namespace oedo::column
