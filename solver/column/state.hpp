#pragma once

#include <span>

#include "solver/column/mesh.hpp"

namespace oedo::column {

/// The parts of the column's state array. `Number` is double or const double.
template <class Number>
struct State {
  State(const Mesh& mesh, std::span<Number> all) : mesh_(&mesh), all_(all) {
    const auto take = [&all](std::size_t count) {
      const std::span<Number> part = all.first(count);
      all = all.subspan(count);
      return part;
    };
    pressure = take(mesh.size());
    strain = take(mesh.size());
    plastic = take(mesh.law_states * mesh.size());
    load = take(mesh.levels.size());
    expelled = take(mesh.levels.size());
    vacuum = take(1);
    if (mesh.has_well) well = take(mesh.size());
    if (mesh.has_friction || mesh.has_site) stress_reduction = take(mesh.size());
    if (mesh.has_site) {
      settlement = take(mesh.levels.size());
      fill = take(mesh.levels.size());
      fill_weight = take(mesh.levels.size());
      deposit = take(1);
      drain_works = take(1);
    }
    if (mesh.seeps) steady = take(mesh.size());
    if (!mesh.has_friction) return;
    mobilised = take(mesh.size());
    base_slip = take(mesh.levels.size());
    base_stress_reduction = take(mesh.levels.size());
  }

  operator State<const double>() const requires(!std::is_const_v<Number>) { return {*mesh_, all_}; }

  static std::size_t size(const Mesh& mesh) {
    const std::size_t pairs = 2 * (mesh.size() + mesh.levels.size());
    return mesh.law_states * mesh.size() + pairs + 1 + (mesh.has_well ? mesh.size() : 0) +
           (mesh.has_friction ? pairs : 0) + (mesh.has_site ? mesh.size() + 3 * mesh.levels.size() + 2 : 0) +
           (mesh.seeps ? mesh.size() : 0);
  }

  [[nodiscard]] bool awaits_drain() const { return !drain_works.empty() && drain_works[0] < 0.5; }
  /// The excess pressure that a cell has still to lose.
  [[nodiscard]] double pressure_left(std::size_t cell) const {
    return pressure[cell] - (steady.empty() ? -vacuum[0] : steady[cell]);
  }
  /// The rise in a cell's effective stress since t = 0.
  [[nodiscard]] double gain(std::size_t level, std::size_t cell) const {
    return load[level] - (stress_reduction.empty() ? 0 : stress_reduction[cell]) - pressure[cell];
  }
  /// The same once the cell has come to rest.
  [[nodiscard]] double final_gain(std::size_t level, std::size_t cell) const {
    return gain(level, cell) + pressure_left(cell);
  }
  [[nodiscard]] PointState points() const { return {pressure, strain, plastic, stress_reduction, vacuum[0], steady}; }

  // For each cell.
  std::span<Number> pressure;  ///< Excess [kPa]
  std::span<Number> strain;
  std::span<Number> plastic;  ///< And then each further state of the laws.
  // For each level.
  std::span<Number> load;      ///< Total stress added to the top face since t = 0 [kPa]
  std::span<Number> expelled;  ///< Water that has left, per unit volume of the body.
  // One for all.
  std::span<Number> vacuum;

  // Empty without well resistance.
  std::span<Number> well;  ///< Excess pressure in the drain at each cell, were no vacuum lost along it.
  /// Empty without wall friction or a site. The load less what is added at each cell's centre: what the wall has taken
  /// above it, or minus what the Site adds.
  std::span<Number> stress_reduction;
  // Empty without a site. The first three are for each level.
  std::span<Number> settlement;
  std::span<Number> fill;         ///< Its thickness.
  std::span<Number> fill_weight;  ///< On the surface, less its buoyancy.
  std::span<Number> deposit;
  std::span<Number> drain_works;  ///< 1 or 0
  std::span<Number> steady;       ///< If water seeps: the excess pressure at which each cell would come to rest.
  // Empty without wall friction.
  std::span<Number> mobilised;  ///< The share of the friction that acts on each cell, from -1 to 1; positive upward.
  std::span<Number> base_slip;  ///< For each level, how far the base has moved down relative to the ring [m].
  std::span<Number> base_stress_reduction;  ///< For each level, what the wall has taken in all.

 private:
  const Mesh* mesh_;
  std::span<Number> all_;
};

using ConstState = State<const double>;

}  // namespace oedo::column
