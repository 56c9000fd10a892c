#include "solver/column/flow.hpp"

namespace oedo::column {
namespace {

OEDO_VECTORISED void flow_along_chain(Flow& flow, const Mesh& mesh, const SoilPoints& soil, ConstValues pressure,
                                      double vacuum) {
  const SoilPoints::Permeability& k = mesh.radial ? soil.horizontal : soil.vertical;
  const double shortens = mesh.radial ? 0 : flow.finite;
  const std::size_t size = mesh.size();
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < size; ++i) {
    const double stretch = 1 - shortens * soil.strain[i];
    const double conductivity = k.value[i] / stretch;
    const double slope =
        soil.compressibility[i] * (k.log_slope[i] * (1 + soil.initial_void_ratio[i]) - shortens / stretch);
    flow.resistivity[i] = 1 / conductivity;
    flow.resistivity_slope[i] = slope;
    flow.sink_conductance[i] = flow.outlet[i] * conductivity;
    flow.sink[i] = flow.sink_conductance[i] * (pressure[i] + vacuum * mesh.vacuum_outlet[i] - flow.outlet_pressure[i]);
    flow.sink_by_stress[i] = -flow.sink[i] * slope;
  }
  OEDO_INDEPENDENT
  for (std::size_t i = 1; i < size; ++i) {
    const double before = mesh.resistance_after[i - 1] * flow.resistivity[i - 1];
    const double after = mesh.resistance_before[i] * flow.resistivity[i];
    const double conductance = flow.joined[i] / (before + after);
    const double flux = conductance * (pressure[i - 1] - pressure[i]);
    flow.conductance[i] = conductance;
    flow.flux[i] = flux;
    flow.flux_by_stress_before[i] = -flux * conductance * before * flow.resistivity_slope[i - 1];
    flow.flux_by_stress_after[i] = -flux * conductance * after * flow.resistivity_slope[i];
  }
}

/// Equal strain: 2 stretch kh u / (gamma_w re^2 mu).
OEDO_VECTORISED void flow_to_drain(Flow& flow, const SoilPoints& soil, ConstValues pressure) {
  const SoilPoints::Permeability& k = soil.horizontal;
  const double finite = flow.finite;
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < pressure.size(); ++i) {
    const double stretch = 1 - finite * soil.strain[i];
    const double unstretched = flow.drain[i] * k.value[i];
    const double drop = pressure[i] - flow.drain_pressure[i];
    flow.drain_conductance[i] = unstretched * stretch;
    flow.sink_conductance[i] += unstretched * stretch;
    flow.sink[i] += unstretched * stretch * drop;
    flow.drain_by_stress[i] = -unstretched * drop * soil.compressibility[i] *
                              (stretch * k.log_slope[i] * (1 + soil.initial_void_ratio[i]) + finite);
    flow.sink_by_stress[i] += flow.drain_by_stress[i];
  }
}

double sink_change(const Flow& flow, std::size_t i, ConstValues pressure, double load) {
  return flow.sink_conductance[i] * pressure[i] + flow.sink_by_stress[i] * (load - pressure[i]);
}

OEDO_VECTORISED double sum_sinks(const Flow& flow, Cells cells) {
  double sum = 0;
  for (std::size_t i = cells.first; i < cells.first + cells.count; ++i) sum += flow.sink[i];
  return sum;
}

OEDO_VECTORISED double sum_sink_changes(const Flow& flow, Cells cells, ConstValues pressure, double load) {
  double sum = 0;
  for (std::size_t i = cells.first; i < cells.first + cells.count; ++i) sum += sink_change(flow, i, pressure, load);
  return sum;
}

}  // namespace

Flow::Flow(const Mesh& mesh, Kinematics kinematics)
    : finite(kinematics == Kinematics::finite ? 1 : 0),
      radial_finite(mesh.radial ? finite : 0),
      joined(mesh.joined),
      outlet(mesh.outlet),
      drain(mesh.drain),
      outlet_pressure(mesh.size()) {
  for (auto* array : {&flux, &conductance, &flux_by_stress_before, &flux_by_stress_after})
    array->resize(mesh.size() + 1);
  for (auto* array : {&sink, &sink_conductance, &sink_by_stress, &resistivity, &resistivity_slope}) {
    array->resize(mesh.size());
  }
  for (auto* array : {&drain_conductance, &drain_by_stress, &drain_pressure}) array->resize(mesh.drain.size());
}

void Flow::evaluate(const Mesh& mesh, const SoilPoints& soil, const ConstState& state) {
  flow_along_chain(*this, mesh, soil, state.pressure, state.vacuum[0]);
  if (mesh.drain.empty()) return;
  if (mesh.has_well) {
    drain_pressure.assign(state.well.begin(), state.well.end());
  } else {
    drain_pressure.assign(mesh.size(), -state.vacuum[0]);
  }
  flow_to_drain(*this, soil, state.pressure);
}

// In free and finite strain, neighbouring cells differ in height, so what one gives is not quite what the next
// receives. The rest crosses the sloping top of the soil, and counts as outflow.

double Flow::outflow(const SoilPoints& soil, Cells cells) const {
  double sum = sum_sinks(*this, cells);
  if (radial_finite == 0) return sum;
  for (std::size_t i = cells.first; i < cells.end(); ++i) sum -= soil.strain[i] * (flux[i + 1] - flux[i] + sink[i]);
  return sum;
}

double Flow::outflow_change(const SoilPoints& soil, Cells cells, ConstValues pressure, double load) const {
  double sum = sum_sink_changes(*this, cells, pressure, load);
  if (radial_finite == 0) return sum;
  for (std::size_t i = cells.first; i < cells.end(); ++i) {
    sum -= soil.strain[i] * sink_change(*this, i, pressure, load) +
           soil.compressibility[i] * (load - pressure[i]) * (flux[i + 1] - flux[i] + sink[i]);
    if (i == cells.first) continue;
    const double flux_change = conductance[i] * (pressure[i - 1] - pressure[i]) +
                               flux_by_stress_before[i] * (load - pressure[i - 1]) +
                               flux_by_stress_after[i] * (load - pressure[i]);
    sum -= (soil.strain[i - 1] - soil.strain[i]) * flux_change;
  }
  return sum;
}

}  // namespace oedo::column
