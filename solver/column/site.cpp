#include "solver/column/site.hpp"

#include <algorithm>
#include <cmath>

#include "models/lists.hpp"

namespace oedo::column {

Site::Site(const Problem& problem, const InitialState& initial, const Mesh& mesh, Flow& flow)
    : problem_(problem),
      initial_(initial),
      mesh_(mesh),
      flow_(flow),
      grows_(problem.grows()),
      blanket_(problem.vacuum_reaches_surface() ? blanket_layers(problem) : 0),
      held_pressure_(mesh.size()),
      added_(mesh.size()),
      by_settlement_(mesh.size()),
      loadings_(mesh.levels.size(), Loading(problem)) {
  for (const SoilPoints::Place& place : mesh.places) {
    held_.push_back(problem.layers[place.layer].drained);
    initial_pressure_.push_back(initial.at(place.layer, place.depth).pressure);
  }
  for (const Level& level : mesh.levels) {
    const auto places = std::span(mesh.places).subspan(level.cells.first, level.cells.count);
    stresses_.emplace_back(problem, initial, transformed(places, &SoilPoints::Place::depth));
  }
  if (grows_) deposit_weight_ = (initial.at(0, initial.top(1)).pressure - initial.at(0, 0).pressure) / initial.top(1);
  find_drained_faces();
}

void Site::find_drained_faces() {
  for (std::size_t i = 1; i < mesh_.size(); ++i) {
    if (mesh_.joined[i] == 0 || held_[i] == held_[i - 1]) continue;
    const double depth = initial_.top(mesh_.places[i].layer);
    drained_faces_.push_back(held_[i]
                                 ? DrainedFace{i - 1, mesh_.places[i].layer, depth, 1 / mesh_.resistance_after[i - 1]}
                                 : DrainedFace{i, mesh_.places[i - 1].layer, depth, 1 / mesh_.resistance_before[i]});
  }
}

void Site::set_initial(const State<double>& state) const {
  const double unlaid_weight = deposit_weight_ * initial_.top(1);
  for (std::size_t i = 0; i < mesh_.size(); ++i) {
    const auto [layer, depth, softness] = mesh_.places[i];
    state.pressure[i] = grows_ && layer == 0 ? 0 : initial_pressure_[i] - unlaid_weight;
    state.stress_reduction[i] = -state.pressure[i];
    if (mesh_.seeps) state.steady[i] = initial_.seepage(layer, depth);
  }
  std::ranges::fill(state.fill_weight, initial_.existing().weight);
  state.drain_works[0] = problem_.drain && problem_.drain->installed > 0 ? 0 : 1;
}

void Site::begin_stage(const ConstState& state, const Stage& stage) {
  stage_ = &stage;
  start_deposit_ = state.deposit[0];
  for (std::size_t level = 0; level < loadings_.size(); ++level)
    loadings_[level].begin_stage(stage, last_fraction_, state.fill[level], state.settlement[level]);
}

double Site::drained_pressure(const ImplicitStep& step, std::size_t layer, double depth) const {
  return loadings_.front().water_pressure(step.ramp_fraction, layer, depth) - (layer < blanket_ ? step.vacuum : 0);
}

void Site::begin_step(const ImplicitStep& step, const State<double>& state) {
  last_fraction_ = step.ramp_fraction;
  state.drain_works[0] = step.drain_works ? 1 : 0;
  state.deposit[0] = std::lerp(start_deposit_, stage_->deposit.value_or(start_deposit_), step.ramp_fraction);
  unlaid_ = grows_ ? std::max(initial_.top(1) - state.deposit[0], 0.0) : 0;
  const double dug = floor();
  const double suction = problem_.vacuum_reaches_surface() ? step.vacuum : 0;
  for (std::size_t i = 0; i < mesh_.size(); ++i) {
    const auto [layer, depth, softness] = mesh_.places[i];
    const bool drained = problem_.layers[layer].drained;
    held_[i] = drained || depth <= unlaid_ || depth < dug;
    held_pressure_[i] = depth < dug ? -suction : (drained ? drained_pressure(step, layer, depth) : 0);
    flow_.joined[i] = held_[i] || (i > 0 && held_[i - 1]) ? 0 : mesh_.joined[i];
    flow_.outlet[i] = held_[i] ? 0 : mesh_.outlet[i];
    flow_.outlet_pressure[i] = 0;
    if (!flow_.drain.empty()) flow_.drain[i] = held_[i] || !step.drain_works ? 0 : mesh_.drain[i];
  }
  if (unlaid_ > 0) lay_deposit();
  if (dug > 0 && problem_.top_drains()) open_floor(suction);
  for (const auto& [cell, layer, depth, conductance] : drained_faces_) {
    if (held_[cell] || depth <= dug * (1 + 1e-9)) continue;
    // A cell with two outlets drains to the weighted mean of their pressures.
    const double at_face = step.vacuum * mesh_.vacuum_outlet[cell];
    flow_.outlet[cell] += conductance;
    flow_.outlet_pressure[cell] = std::lerp(flow_.outlet_pressure[cell], drained_pressure(step, layer, depth) + at_face,
                                            conductance / flow_.outlet[cell]);
  }
}

/// The surface of a growing deposit moves through the cells. The first that it has passed the centre of drains to it,
/// and so starts at the surface's own pressure.
void Site::lay_deposit() {
  for (const Level& level : mesh_.levels) {
    std::size_t i = level.cells.first;
    while (i < level.cells.end() && mesh_.places[i].depth <= unlaid_) ++i;
    if (i == level.cells.end() || held_[i]) continue;
    const double share = std::max((mesh_.places[i].depth - unlaid_) / mesh_.above_centre[i], 1e-6);
    flow_.outlet[i] = 1 / (share * mesh_.resistance_before[i]) + (i == level.cells.first ? 0 : mesh_.outlet[i]);
  }
}

/// The floor of an excavation takes the place of the top face.
void Site::open_floor(double suction) {
  for (const Level& level : mesh_.levels) {
    std::size_t i = level.cells.first;
    while (i < level.cells.end() && mesh_.places[i].depth < floor()) ++i;
    if (i == level.cells.end() || i == level.cells.first || held_[i]) continue;
    flow_.outlet[i] += 1 / mesh_.resistance_before[i];
    flow_.outlet_pressure[i] = -suction;
  }
}

double Site::load(const ImplicitStep& step, const State<double>& state) {
  double greatest = 0;
  for (std::size_t level = 0; level < mesh_.levels.size(); ++level) {
    const Cells cells = mesh_.levels[level].cells;
    loadings_[level].find({step.ramp_fraction, step.time, state.settlement[level]}, burden_);
    stresses_[level].find(burden_, Values(added_).subspan(cells.first, cells.count),
                          Values(by_settlement_).subspan(cells.first, cells.count));
    state.fill[level] = burden_.fill;
    state.fill_weight[level] = burden_.weight;
    for (std::size_t i = cells.first; i < cells.end(); ++i) {
      const double depth = mesh_.places[i].depth;
      double added = added_[i] + (depth > unlaid_ ? initial_pressure_[i] - deposit_weight_ * unlaid_ : 0);
      // Soil that has been dug out rests at its initial stress, so that it counts in no sum.
      if (depth < burden_.floor) {
        added = held_pressure_[i] - state.load[level];
        by_settlement_[i] = 0;
      }
      // Effective stress stays as it was. A held cell is brought to its pressure by Newton's method, which guards it.
      state.pressure[i] += added + state.stress_reduction[i];
      greatest = std::max(greatest, std::abs(added + state.stress_reduction[i]));
      state.stress_reduction[i] = -added;
    }
  }
  return greatest;
}

void Site::hold(const ConstState& state, LinearSystem& system) const {
  for (std::size_t i = 0; i < mesh_.size(); ++i) {
    if (!held_[i]) continue;
    system.diagonal[i] = 1;
    system.correction.pressure[i] = held_pressure_[i] - state.pressure[i];
    system.per_load.pressure[i] = 0;
  }
}

double Site::held_strain(Cells cells, ConstValues strain) const {
  double sum = 0;
  for (std::size_t i = cells.first; i < cells.end(); ++i) sum += held_[i] ? mesh_.volume[i] * strain[i] : 0;
  return sum;
}

double Site::settlement_change(const SoilPoints& soil, const ConstState& state, const LinearSystem& system,
                               std::size_t level) const {
  const Cells cells = mesh_.levels[level].cells;
  double strain = 0;
  double gain = 0;
  for (std::size_t i = cells.first; i < cells.end(); ++i) {
    strain += mesh_.volume[i] * (soil.strain[i] - soil.compressibility[i] * system.correction.pressure[i]);
    gain += mesh_.volume[i] * soil.compressibility[i] * (by_settlement_[i] - system.per_load.pressure[i]);
  }
  // Topping up soft ground may at first gain more than it gives, until the soil has stiffened.
  const double height = initial_.top(problem_.layers.size());
  return (height * strain - state.settlement[level]) / std::max(1 - height * gain, 0.02);
}

std::optional<std::size_t> Site::lifted_layer(const SoilPoints& soil, const ConstState& state) const {
  const Cells cells = mesh_.levels.back().cells;
  for (std::size_t i = cells.first; i < cells.end(); ++i) {
    const double total =
        soil.initial_stress[i] + soil.stress_offset[i] + state.load.back() + added_[i] + initial_pressure_[i];
    if (problem_.layers[mesh_.places[i].layer].drained && mesh_.places[i].depth > floor() && total < held_pressure_[i])
      return mesh_.places[i].layer;
  }
  return std::nullopt;
}

/// What is left to drain is the pressure that would drive the present outflow of each cell, were all outlets at zero.
void Site::find_steady(const State<double>& state, LinearSystem& system) const {
  for (std::size_t i = 0; i < mesh_.size(); ++i) {
    const double own = flow_.conductance[i] + flow_.conductance[i + 1] + flow_.sink_conductance[i];
    system.lower[i] = -flow_.conductance[i];
    system.upper[i] = -flow_.conductance[i + 1];
    system.diagonal[i] = held_[i] ? 1 : own * (1 + 1e-15) + 1e-300;
    system.correction.pressure[i] =
        flow_.flux[i + 1] - flow_.flux[i] + flow_.sink[i] - (mesh_.has_relief ? flow_.relief[i] : 0);
  }
  system.solve(false);
  for (std::size_t i = 0; i < mesh_.size(); ++i) state.steady[i] = state.pressure[i] - system.correction.pressure[i];
}

}  // namespace oedo::column
