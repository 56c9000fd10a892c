#pragma once

#include "solver/column/block_matrix.hpp"
#include "solver/column/well.hpp"

namespace oedo::column {

/// Wall friction. It adds two unknowns to every cell, the reduction of stress and the slip along the wall, so that
/// Newton's system is one of blocks. The pressure in a drain that resists flow is a fourth.
class Friction {
 public:
  Friction(const Problem& problem, const Mesh& mesh, const SoilPoints& soil, const Flow& flow, const Site* site,
           const Well* well);

  /// Takes the place of LinearSystem::solve.
  void solve(const ConstState& state, const ConstState& previous, LinearSystem& system);

  struct Applied {
    double square = 0;               ///< The mean square of the change in the stress reduction.
    double linearisation_error = 0;  ///< How far the friction now is from its tangent, summed down the wall [kPa].
  };

  /// Corrects the added unknowns of a level.
  [[nodiscard]] Applied apply(std::size_t level, const Change& change, double load, const State<double>& state) const;

 private:
  using Row = BlockMatrix::Row;

  /// A quantity of one cell, and its derivatives by that cell's effective stress and slip.
  struct Linear {
    double value = 0;
    double by_stress = 0;
    double by_slip = 0;
  };

  /// The wall beside one cell.
  struct Contact {
    double upper = 0;  ///< The share of the friction that would act at the upper face, if there were no limit to it.
    double lower = 0;
    Linear capacity{};   ///< The drag if all of it acts.
    Linear mobilised{};  ///< The share that does.
    Linear drag{};       ///< The reduction of stress per initial depth [kPa/m].
  };

  void add_water(std::size_t cell, const LinearSystem& system);
  void add_well(std::size_t cell, const LinearSystem& system);
  void find_friction(std::size_t level, const ConstState& state, const ConstState& previous);
  void add_friction(std::size_t cell, Cells level, const ConstState& state);
  /// Adds `factor` times the change in a cell's effective stress to the left of a row.
  void add_stress(const Row& row, std::size_t cell, double factor);
  /// Adds `factor` times a cell's drag, linearised, to the left of a row.
  void add_drag(const Row& row, std::size_t cell, double factor);
  [[nodiscard]] double height(std::size_t cell) const { return mesh_.above_centre[cell] + mesh_.below_centre[cell]; }

  const Problem& problem_;
  const Mesh& mesh_;
  const SoilPoints& soil_;
  const Flow& flow_;
  const Site* site_;  ///< Null if there is none.
  const Well* well_;  ///< Likewise.
  BlockMatrix matrix_;
  std::vector<Contact> contacts_;
};

}  // namespace oedo::column
