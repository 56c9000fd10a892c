#pragma once

#include <span>

#include "solver/column/mesh.hpp"

namespace oedo::column {

/// The parts of the column's state array. `Number` is double or const double.
template <class Number>
struct State {
  State(const Mesh& mesh, std::span<Number> all)
      : pressure(all.subspan(0, mesh.size())),
        strain(all.subspan(mesh.size(), mesh.size())),
        plastic(all.subspan(2 * mesh.size(), mesh.size())),
        load(all.subspan(3 * mesh.size(), mesh.levels.size())),
        expelled(all.subspan(3 * mesh.size() + mesh.levels.size(), mesh.levels.size())) {}

  static std::size_t size(const Mesh& mesh) { return 3 * mesh.size() + 2 * mesh.levels.size(); }

  // For each cell.
  std::span<Number> pressure;  ///< Excess [kPa]
  std::span<Number> strain;
  std::span<Number> plastic;
  // For each level.
  std::span<Number> load;      ///< Total stress added to the top face since t = 0 [kPa]
  std::span<Number> expelled;  ///< Water that has left, per unit volume of the body.
};

using ConstState = State<const double>;

}  // namespace oedo::column
