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

/// See ConstantCv::toward(). Soil of any other law counts as virgin while it is being compressed.
double virgin_share(const Mesh& mesh, const SoilPoints& soil, const ConstState& state, Cells cells) {
  std::array<double, 2> sums{};
  for (std::size_t i = cells.first; i < cells.end(); ++i) {
    const double pressure = state.pressure_left(i);
    const double volume = 1 + soil.initial_void_ratio[i];
    const std::optional<ConstantCv>& point = soil.constant_cv[i];
    const auto [virgin, elastic] =
        point ? point->to_come(pressure) : std::array{volume * soil.compressibility[i] * std::max(pressure, 0.0), 0.0};
    sums = {sums[0] + mesh.volume[i] * virgin / volume, sums[1] + mesh.volume[i] * elastic / volume};
  }
  return sums[0] > 0 ? sums[0] / (sums[0] + sums[1]) : 0;
}

/// A cell at the end of a layer is so thin that its outer half may keep the virgin k.
void apply_constant_cv(Flow& flow, const Mesh& mesh, const SoilPoints& soil, const ConstState& state) {
  const auto way = mesh.radial ? permeability::Direction::horizontal : permeability::Direction::vertical;
  for (const Level& level : mesh.levels) {
    const double share = virgin_share(mesh, soil, state, level.cells);
    for (std::size_t i = level.cells.first + 1; i < level.cells.end(); ++i) {
      const std::optional<ConstantCv>& before = soil.constant_cv[i - 1];
      const std::optional<ConstantCv>& after = soil.constant_cv[i];
      if (!before || !after || mesh.places[i].layer != mesh.places[i - 1].layer) continue;
      const auto [factor, by_before, by_after] =
          before->toward(*after, way, state.pressure[i - 1] - state.pressure[i], share);
      flow.flux_by_stress_before[i] = factor * flow.flux_by_stress_before[i] + by_before * flow.flux[i];
      flow.flux_by_stress_after[i] = factor * flow.flux_by_stress_after[i] + by_after * flow.flux[i];
      flow.flux[i] *= factor;
      flow.conductance[i] *= factor;
    }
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
  if (!soil.constant_cv.empty()) apply_constant_cv(*this, mesh, soil, state);
  if (mesh.has_relief) relieve(mesh, soil, state);
  if (mesh.drain.empty()) return;
  if (mesh.has_well) {
    drain_pressure.assign(state.well.begin(), state.well.end());
  } else {
    drain_pressure.assign(mesh.size(), -state.vacuum[0]);
  }
  for (std::size_t i = 0; i < mesh.vacuum_loss.size(); ++i) drain_pressure[i] += state.vacuum[0] * mesh.vacuum_loss[i];
  flow_to_drain(*this, soil, state.pressure);
}

void Flow::relieve(const Mesh& mesh, const SoilPoints& soil, const ConstState& state) {
  constexpr double share = 0.1;
  relief.assign(mesh.size(), 0);
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    const double stress = soil.stress[i] + soil.stress_offset[i];
    const double initial = soil.initial_stress[i] + soil.stress_offset[i];
    if (stress >= share * initial || soil.curvature[i] == 0) continue;
    const double at_rest = stress + state.pressure_left(i);
    const double least = share * std::min(initial, at_rest);
    if (stress >= least) continue;
    const double own_conductance = mesh.volume[i] * mesh.relief_conductance / resistivity[i];
    const double excess = least / stress - 1;
    sink[i] += relief[i] = own_conductance * least * square(excess);
    sink_by_stress[i] -= relief[i] * resistivity_slope[i] + 2 * own_conductance * excess * square(1 + excess);
  }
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
