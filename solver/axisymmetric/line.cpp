#include "solver/axisymmetric/line.hpp"

namespace oedo::axisymmetric {
namespace {

template <std::size_t Nodes>
LineFlow galerkin_flow(const Element& element, const NodeValues& pressure, const NodeValues& conductance) {
  LineFlow flow;
  for (std::size_t q = 0; q < Nodes; ++q) {
    const NodeValues& slopes = element.slopes[q];
    double gradient = 0;
    for (std::size_t j = 1; j < Nodes; ++j) gradient += slopes[j] * (pressure[j] - pressure[0]);
    for (std::size_t i = 0; i < Nodes; ++i) {
      flow.outflow[i] += conductance[q] * slopes[i] * gradient;
      flow.by_conductance[i][q] = slopes[i] * gradient;
      for (std::size_t j = 0; j < Nodes; ++j) flow.by_pressure[i][j] += conductance[q] * slopes[i] * slopes[j];
    }
  }
  return flow;
}

/// All that leaves an end node goes to the middle one.
void limit(const Element& element, const NodeValues& pressure, const NodeValues& conductance, std::size_t end,
           LineFlow& flow) {
  // The mean of the two nodes' conductances per unit weight, over the half of the cell between them.
  const double own_share = 1 / element.weights[end];
  const double middle_share = 1 / element.weights[1];
  const double between = own_share * conductance[end] + middle_share * conductance[1];
  const double drop = pressure[end] - pressure[1];
  const double ratio = drop == 0 ? (flow.outflow[end] == 0 ? 1 : 0) : flow.outflow[end] / (between * drop);
  if (ratio >= 0.1 && ratio <= 3) return;

  const double factor = ratio < 0.1 ? 0.1 : 3;
  NodeValues by_pressure{};
  NodeValues by_conductance{};
  by_pressure[end] = factor * between;
  by_pressure[1] = -factor * between;
  by_conductance[end] = factor * own_share * drop;
  by_conductance[1] = factor * middle_share * drop;
  const auto replace = [](double& at_end, double& at_middle, double value) {
    at_middle += at_end - value;
    at_end = value;
  };
  replace(flow.outflow[end], flow.outflow[1], factor * between * drop);
  for (std::size_t j = 0; j < most_nodes; ++j) {
    replace(flow.by_pressure[end][j], flow.by_pressure[1][j], by_pressure[j]);
    replace(flow.by_conductance[end][j], flow.by_conductance[1][j], by_conductance[j]);
  }
}

}  // namespace

LineFlow line_flow(const Element& element, const NodeValues& pressure, const NodeValues& conductance, bool limited) {
  if (element.nodes == 2) return galerkin_flow<2>(element, pressure, conductance);
  LineFlow flow = galerkin_flow<3>(element, pressure, conductance);
  if (limited) {
    limit(element, pressure, conductance, 0, flow);
    limit(element, pressure, conductance, 2, flow);
  }
  return flow;
}

}  // namespace oedo::axisymmetric
