#include "solver/axisymmetric/equations.hpp"

#include <algorithm>

#include "solver/axisymmetric/line.hpp"

namespace oedo::axisymmetric {

Equations::Equations(const Problem& problem, const SolveOptions& options, const Mesh& mesh, SoilPoints& soil)
    : excess(mesh.size()),
      by_load(mesh.size()),
      stiffness(mesh.size()),
      problem_(problem),
      options_(options),
      mesh_(mesh),
      soil_(soil),
      finite_(problem.kinematics == Kinematics::finite ? 1 : 0) {
  const auto nodes = static_cast<unsigned>(mesh.element.nodes);
  for (unsigned first = 0; first < mesh.size(); first += nodes * nodes) {
    for (unsigned i = 0; i < nodes; ++i)
      lines_.insert(lines_.end(), {{first + i, Direction::down}, {first + i * nodes, Direction::out}});
    const auto [out, down] = mesh.on_axes[first];
    if (problem.well_resistance() && out == 0 && mesh.depths.segment_of(down).has_drain)
      lines_.push_back({first, Direction::along_drain});
  }
  // At the edge of a softer smear zone the strain jumps. Both sides take the mean, so that the flux itself is
  // continuous.
  lost_per_strain_.assign(mesh.radii.points(), finite_);
  for (std::size_t out = nodes; out < mesh.radii.points(); out += nodes) {
    const double ratio = mesh.radii.segment_of(out).softness / mesh.radii.segment_of(out - 1).softness;
    lost_per_strain_[out - 1] *= (1 + ratio) / 2;
    lost_per_strain_[out] *= (1 + 1 / ratio) / 2;
  }
  if (problem.well_resistance())
    well_conductivity_ = problem.drain->discharge_capacity / problem.drain->cell.soil_area();
  jacobian.resize(lines_.size() * nodes * nodes);
}

void Equations::for_each_entry(const std::function<void(std::size_t, std::size_t)>& visit) const {
  for (const Line& line : lines_) {
    for (std::size_t i = 0; i < mesh_.element.nodes; ++i) {
      for (std::size_t j = 0; j < mesh_.element.nodes; ++j) visit(point(line, i), point(line, j));
    }
  }
}

double* Equations::add_line(Line& line, const ImplicitStep& step, ConstValues pressure, double* entries) {
  const std::size_t nodes = mesh_.element.nodes;
  const auto [out, down] = mesh_.on_axes[line.first];
  const bool radial = line.direction == Direction::out;
  const double length = radial ? mesh_.radii.size(out / nodes) : mesh_.depths.size(down / nodes);
  const double scale =
      1 / (problem_.water_unit_weight * square(length) * (radial ? mesh_.radii.segment_of(out).resistance : 1));
  const SoilPoints::Permeability& k = radial ? soil_.horizontal : soil_.vertical;

  const ConstValues base_strain = ConstState(mesh_, step.base).strain;
  NodeValues local_pressure{};
  NodeValues conductance{};
  NodeValues conductance_by_stress{};
  for (std::size_t j = 0; j < nodes; ++j) {
    const std::size_t p = point(line, j);
    local_pressure[j] = pressure[p];
    if (line.direction == Direction::along_drain) {
      conductance[j] = scale * well_conductivity_ * mesh_.depths.mean()[down + j];
      continue;
    }
    const double shortening = radial ? 0 : finite_ / (1 - finite_ * soil_.strain[p]);  // 1 / stretch, in finite strain
    conductance[j] = scale * mesh_.volume[p] * k.value[p] * (1 + shortening * soil_.strain[p]);
    conductance_by_stress[j] =
        conductance[j] * soil_.compressibility[p] * (shortening - k.log_slope[p] * (1 + soil_.initial_void_ratio[p]));
  }
  // Only a step too short for the pressure to cross the cell needs the limit, and in a long one it would make Newton's
  // method cycle. A node on the axis stores no water, so the flow from it is rightly zero whatever its pressure.
  if (new_step_) {
    const std::size_t middle = point(line, 1);
    const double time_factor =
        conductance[1] / (mesh_.volume[middle] * soil_.compressibility[middle] * step.rate_factor);
    line.limited = time_factor < 0.05 && !(radial && mesh_.radii.position(out) == 0);
  }
  const LineFlow flow = line_flow(mesh_.element, local_pressure, conductance, line.limited);

  for (std::size_t i = 0; i < nodes; ++i) {
    const std::size_t p = point(line, i);
    // Radial flow acts on the height that is left, so some of it crosses the sloping top, as in the column engine.
    const double lost_per_strain = radial ? lost_per_strain_[out + i] : 0;
    const double lost = lost_per_strain * soil_.strain[p];
    const double storage = line.direction == Direction::down ? mesh_.volume[p] * step.rate_factor : 0;
    excess[p] += (1 - lost) * flow.outflow[i] - storage * (soil_.strain[p] - base_strain[p]);
    outflow -= lost * flow.outflow[i];
    stiffness[p] += (1 - lost) * flow.by_pressure[i][i];
    for (std::size_t j = 0; j < nodes; ++j) {
      double by_stress = (1 - lost) * flow.by_conductance[i][j] * conductance_by_stress[j];
      if (j == i) by_stress -= soil_.compressibility[p] * (storage + lost_per_strain * flow.outflow[i]);
      by_load[p] += by_stress;
      *entries++ = (1 - lost) * flow.by_pressure[i][j] - by_stress;
    }
  }
  return entries;
}

void Equations::evaluate(const ImplicitStep& step, const State<double>& state) {
  soil_.set_stress(0, mesh_.size(), state.load, state.pressure);
  soil_.compress(step.rate_factor, ConstState(mesh_, step.previous).plastic, ConstState(mesh_, step.base).plastic);
  soil_.find_permeability();
  std::copy(soil_.strain.begin(), soil_.strain.end(), state.strain.begin());
  std::copy(soil_.plastic.begin(), soil_.plastic.end(), state.plastic.begin());

  for (Array* array : {&excess, &by_load, &stiffness}) std::fill(array->begin(), array->end(), 0);
  outflow = 0;
  double* entries = jacobian.data();
  for (Line& line : lines_) entries = add_line(line, step, state.pressure, entries);
  new_step_ = false;

  for (std::size_t p = 0; p < mesh_.size(); ++p) {
    if (options_.water_source) {
      const auto [out, down] = mesh_.on_axes[p];
      const double added =
          mesh_.volume[p] * options_.water_source(mesh_.radii.position(out), mesh_.depths.position(down), step.time);
      excess[p] -= added;
      outflow -= added;
    }
    if (mesh_.boundary[p] == Mesh::Boundary::none) continue;
    outflow -= excess[p];
    excess[p] = by_load[p] = 0;
  }
}

double Equations::response_time() const {
  double quickest = infinity;
  for (std::size_t p = 0; p < mesh_.size(); ++p) {
    if (mesh_.volume[p] > 0) quickest = std::min(quickest, mesh_.volume[p] * soil_.compressibility[p] / stiffness[p]);
  }
  return quickest;
}

}  // namespace oedo::axisymmetric
