#pragma once

#include "solver/axisymmetric/partition.hpp"

namespace oedo::axisymmetric {

/// Darcy flow along one line of a cell's nodes. With quadrature at the nodes, the weak form on a rectangle is the sum
/// of such lines, along the radius and along the depth.
struct LineFlow {
  NodeValues outflow{};                              ///< From each node.
  std::array<NodeValues, most_nodes> by_pressure{};  ///< d(outflow[i]) / d(pressure[j])
  std::array<NodeValues, most_nodes> by_conductance{};
};

/// `conductance` is at each node: its volume times k / gamma_w, over the square of the cell's length.
///
/// A quadratic element that does not resolve a front sends water uphill, from low pressure to high. If `limited`, the
/// flow between two neighbouring nodes is kept between a tenth of what their pressures alone would drive and three
/// times that. So no new peak of pressure can arise, and a resolved solution, where the two nearly agree, is untouched.
LineFlow line_flow(const Element& element, const NodeValues& pressure, const NodeValues& conductance, bool limited);

}  // namespace oedo::axisymmetric
