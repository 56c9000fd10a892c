#pragma once

#include "solver/axisymmetric/axis.hpp"
#include "solver/totals.hpp"

namespace oedo::axisymmetric {

/// The r-z section as the product of two graded axes, and this process's quadrature points in it, cell by cell.
struct Mesh {
  Mesh(const Problem& problem, const InitialState& initial, std::size_t cells, std::size_t refinement);
  Mesh(const Mesh&) = delete;
  Mesh& operator=(const Mesh&) = delete;

  enum class Boundary : char {
    none,
    open,   ///< The pressure is zero.
    vacuum  ///< The pressure is that of the vacuum, or zero.
  };

  [[nodiscard]] std::size_t size() const { return volume.size(); }

  Element element;
  Axis radii;
  Axis depths;
  Partition partition;
  std::size_t law_states;

  // For each point.
  std::vector<std::array<unsigned, 2>> on_axes;  ///< Its point along the radius and along the depth.
  Array volume;                                  ///< As a fraction of the body.
  std::vector<Boundary> boundary;
  std::vector<std::pair<std::size_t, Cells>> layers;  ///< The points of each layer that this process has.

  [[nodiscard]] std::vector<SoilPoints::Place> places() const;
};

/// The parts of the state array. The pressure at a node is repeated at each point there, so that reading a state needs
/// no other process's values. `Number` is double or const double.
template <class Number>
struct State {
  State(const Mesh& mesh, std::span<Number> all)
      : pressure(all.subspan(0, mesh.size())),
        strain(all.subspan(mesh.size(), mesh.size())),
        plastic(all.subspan(2 * mesh.size(), mesh.law_states * mesh.size())),
        load(all[size(mesh) - 3]),
        expelled(all[size(mesh) - 2]),
        vacuum(all[size(mesh) - 1]) {}

  static std::size_t size(const Mesh& mesh) { return (2 + mesh.law_states) * mesh.size() + 3; }
  [[nodiscard]] PointState points() const { return {pressure, strain, plastic, {}, vacuum}; }

  std::span<Number> pressure;
  std::span<Number> strain;
  std::span<Number> plastic;  ///< And then each further state of the laws.
  Number& load;
  Number& expelled;  ///< Per unit volume of the body.
  Number& vacuum;
};

using ConstState = State<const double>;

}  // namespace oedo::axisymmetric
