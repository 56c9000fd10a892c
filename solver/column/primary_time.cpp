#include "solver/column/primary_time.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "solver/column/linear_system.hpp"
#include "solver/hypothesis.hpp"
#include "solver/loading/loading.hpp"

namespace oedo::column {
namespace {

/// Soil from which the water has no way out is given this tau.
constexpr double longest_delay = 1e9 * year;

/// Steady flow along the cells of a mesh, each of which has a source. Flows are per unit volume of the body.
struct SteadyFlow {
  explicit SteadyFlow(std::size_t size) : before(size), after(size), sink(size), source(size), is_open(size) {}

  Array before;  ///< The resistance from the centre to the face before; infinite if that is sealed.
  Array after;
  Array sink;  ///< A conductance to zero pressure.
  Array source;
  std::vector<bool> is_open;  ///< The pressure is zero throughout the cell.

  /// Across a face, to the next cell or else to zero pressure.
  [[nodiscard]] double conductance(const Mesh& mesh, std::size_t i, bool down) const {
    const double own = down ? after[i] : before[i];
    return 1 / (has_neighbour(mesh, i, down) ? own + (down ? before[i + 1] : after[i - 1]) : own);
  }

  [[nodiscard]] bool has_neighbour(const Mesh& mesh, std::size_t i, bool down) const {
    return down ? i + 1 < mesh.size() && mesh.joined[i + 1] > 0 && !is_open[i + 1]
                : mesh.joined[i] > 0 && !is_open[i - 1];
  }

  [[nodiscard]] Array pressures(const Mesh& mesh) const {
    LinearSystem system(mesh.size(), mesh.levels.back().cells.first);
    for (std::size_t i = 0; i < mesh.size(); ++i) {
      system.diagonal[i] = 1;
      if (is_open[i]) continue;
      const double up = conductance(mesh, i, false);
      const double down = conductance(mesh, i, true);
      system.lower[i] = has_neighbour(mesh, i, false) ? -up : 0;
      system.upper[i] = has_neighbour(mesh, i, true) ? -down : 0;
      // The margin keeps the matrix regular where every face is sealed.
      system.diagonal[i] = (up + down) * (1 + 1e-15) + sink[i] + source[i] / longest_delay;
      system.correction.pressure[i] = source[i];
    }
    system.solve(false);
    return std::move(system.correction.pressure);
  }

  /// The mean of the downward flows at the two faces of a cell.
  [[nodiscard]] double flow(const Mesh& mesh, const Array& pressure, std::size_t i) const {
    const auto outflow = [&](bool down) {
      return conductance(mesh, i, down) *
             (pressure[i] - (has_neighbour(mesh, i, down) ? pressure[down ? i + 1 : i - 1] : 0));
    };
    return (outflow(true) - outflow(false)) / 2;
  }
};

/// The pressure in a drain that carries all of `soil`'s water, as in Hansbo's solution.
Array well_pressures(const Problem& problem, const Mesh& mesh, const SteadyFlow& soil) {
  SteadyFlow well = soil;
  const double resistivity = problem.drain->cell.soil_area() / problem.drain->discharge_capacity;
  for (const Level& level : mesh.levels) {
    const std::size_t end = level.cells.end();
    for (std::size_t i = level.cells.first; i < end; ++i) {
      const bool drain_continues = i + 1 < end ? mesh.drain[i + 1] > 0 : problem.bottom_drains();
      well.before[i] = resistivity * mesh.resistance_before[i];
      well.after[i] = drain_continues ? resistivity * mesh.resistance_after[i] : infinity;
      well.is_open[i] = soil.is_open[i] || mesh.drain[i] == 0;
    }
  }
  return well.pressures(mesh);
}

Array log_primary_times(const Problem& problem, const Mesh& mesh, const std::vector<InitialPoint>& starts, double load,
                        bool drain_works) {
  if (problem.primary_time) return Array(mesh.size(), std::log(problem.primary_time(load)));
  SteadyFlow flow(mesh.size());
  std::vector<LinearisedSoil> soils(mesh.size());
  const double floor = final_floor(problem);
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    const Layer& layer = problem.layers[mesh.places[i].layer];
    flow.is_open[i] = layer.drained || mesh.places[i].depth < floor;
    if (flow.is_open[i]) continue;
    soils[i] = linearise_soil(problem, layer, starts[i], load);
    flow.before[i] = mesh.resistance_before[i] / soils[i].vertical;
    flow.after[i] = mesh.resistance_after[i] / soils[i].vertical;
    flow.source[i] = mesh.volume[i] * soils[i].storage / problem.water_unit_weight;
  }
  for (const Level& level : mesh.levels) {
    if (!problem.top_drains()) flow.before[level.cells.first] = infinity;
    if (!problem.bottom_drains() || mesh.mirrored) flow.after[level.cells.end() - 1] = infinity;
  }
  if (problem.drain && drain_works) {
    const Array in_well = mesh.has_well ? well_pressures(problem, mesh, flow) : Array(mesh.size());
    for (std::size_t i = 0; i < mesh.size(); ++i) {
      if (!flow.is_open[i])
        flow.sink[i] = 1 / (1 / (mesh.drain[i] * soils[i].horizontal) + in_well[i] / flow.source[i]);
    }
  }

  const Array delay = flow.pressures(mesh);
  const double scale = problem.water_unit_weight * (mesh.segments.back().end - mesh.segments.front().begin);
  Array times(mesh.size(), std::log(drained_primary_time));
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    if (flow.is_open[i]) continue;
    const double gradient_term = square(scale * flow.flow(mesh, delay, i)) / (soils[i].vertical * soils[i].storage);
    times[i] = std::log(-std::log(1 - end_of_primary_degree) * delay[i] + gradient_term);
  }
  return times;
}

Problem in_equal_strain(Problem problem) {
  if (problem.drain) problem.drain->strain = RadialStrain::equal;
  return problem;
}

std::vector<InitialPoint> starts_of(const InitialState& initial, const Mesh& mesh) {
  std::vector<InitialPoint> starts;
  starts.reserve(mesh.size());
  for (const SoilPoints::Place& place : mesh.places) starts.push_back(initial.at(place.layer, place.depth));
  return starts;
}

/// Keeps each array that `find` has given.
template <class Find>
SoilPoints::PrimaryTimes remembering(const Find& find) {
  return [find, known = std::map<std::pair<int, bool>, Array>()](int power, bool drain_works) mutable -> ConstValues {
    Array& times = known[{power, drain_works}];
    if (times.empty()) times = find(power, drain_works);
    return times;
  };
}

}  // namespace

SoilPoints::PrimaryTimes primary_times(const Problem& problem, const InitialState& initial, const Mesh& mesh) {
  if (!problem.any_law(&compression::Traits::is_hypothesis_a)) return {};
  if (mesh.radial) return primary_times_at(problem, initial, mesh.places, 1);
  return remembering([&problem, &mesh, starts = starts_of(initial, mesh)](int power, bool drain_works) {
    return log_primary_times(problem, mesh, starts, std::ldexp(1, power), drain_works);
  });
}

SoilPoints::PrimaryTimes primary_times_at(const Problem& problem, const InitialState& initial,
                                          const std::vector<SoilPoints::Place>& places, std::size_t cells) {
  if (!problem.any_law(&compression::Traits::is_hypothesis_a)) return {};
  const auto equal_strain = std::make_shared<const Problem>(in_equal_strain(problem));
  const auto mesh = std::make_shared<const Mesh>(*equal_strain, initial, cells, MeshTarget{}, false);
  const SoilPoints::PrimaryTimes on_mesh = primary_times(*equal_strain, initial, *mesh);
  return remembering([equal_strain, mesh, on_mesh, places](int power, bool drain_works) {
    const ConstValues known = on_mesh(power, drain_works);
    const std::vector<SoilPoints::Place>& centres = mesh->places;
    Array times;
    for (const SoilPoints::Place& place : places) {
      const double at = mesh->mirrored ? std::min(place.depth, equal_strain->height() - place.depth) : place.depth;
      // The nearest centres above and below in the same layer. At the border of a layer they are the same one.
      const auto next = std::partition_point(centres.begin(), centres.end(), [&](const SoilPoints::Place& centre) {
        return std::pair(centre.layer, centre.depth) < std::pair(place.layer, at);
      });
      const auto below = next != centres.end() && next->layer == place.layer ? next : next - 1;
      const auto above = next != centres.begin() && (next - 1)->layer == place.layer ? next - 1 : next;
      const double share = above == below ? 0 : (at - above->depth) / (below->depth - above->depth);
      times.push_back(std::lerp(known[above - centres.begin()], known[below - centres.begin()], share));
    }
    return times;
  });
}

std::vector<double> mean_primary_times(const Problem& problem, double load) {
  const Problem equal_strain = in_equal_strain(problem);
  const InitialState initial(equal_strain);
  const Mesh mesh(equal_strain, initial, 32, MeshTarget{}, false);
  const Array logs = log_primary_times(equal_strain, mesh, starts_of(initial, mesh), std::max(load, 1.0), true);
  std::vector<double> times(problem.layers.size());
  std::vector<double> volumes(times);
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    times[mesh.places[i].layer] += mesh.volume[i] * logs[i];
    volumes[mesh.places[i].layer] += mesh.volume[i];
  }
  for (std::size_t layer = 0; layer < times.size(); ++layer) times[layer] = std::exp(times[layer] / volumes[layer]);
  return times;
}

}  // namespace oedo::column
