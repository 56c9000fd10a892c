#include "solver/column/friction.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace oedo::column {
namespace {

/// The places of a cell's unknowns, and of its equations.
enum Unknown : std::uint8_t { water, stress_reduction, slip, drain };

struct ClampedMean {
  double value;
  double by_first;
  double by_second;
};

/// The mean of clamp(x, -1, 1) as x runs from `first` to `second`. Taking the mean over a cell, and not the value at
/// its centre, places the neutral plane of a floating ring within the cell.
ClampedMean clamped_mean(double first, double second) {
  const double a = std::clamp(first, -1.0, 1.0);
  const double b = std::clamp(second, -1.0, 1.0);
  if (a == first && b == second) return {(a + b) / 2, 0.5, 0.5};
  if (a == b) return {a, 0, 0};
  const double span = second - first;
  const double mean = ((b - a) * (a + b) / 2 + std::abs(second - b) - std::abs(first - a)) / span;
  return {mean, (mean - a) / span, (b - mean) / span};
}

}  // namespace

Friction::Friction(const Problem& problem, const Mesh& mesh, const SoilPoints& soil, const Flow& flow, const Site* site,
                   const Well* well)
    : problem_(problem),
      mesh_(mesh),
      soil_(soil),
      flow_(flow),
      site_(site),
      well_(well),
      matrix_(mesh.size(), well != nullptr ? 4 : 3),
      contacts_(mesh.size()) {}

inline void Friction::add_stress(const Row& row, std::size_t cell, double factor) {
  row(cell, water) -= factor;
  row(cell, stress_reduction) -= factor;
  row.second() -= factor * (site_ != nullptr ? site_->by_settlement()[cell] : 1);
}

inline void Friction::add_drag(const Row& row, std::size_t cell, double factor) {
  const Linear drag = contacts_[cell].drag;
  row.first() -= factor * drag.value;
  row(cell, slip) += factor * drag.by_slip;
  add_stress(row, cell, factor * drag.by_stress);
}

/// The row of the tridiagonal system, and how it depends on the added unknowns.
void Friction::add_water(std::size_t cell, const LinearSystem& system) {
  const Row row = matrix_.row(cell, water);
  row.first() = system.correction.pressure[cell];
  row.second() = system.per_load.pressure[cell];
  row(cell, water) = system.diagonal[cell];
  if (cell > 0) row(cell - 1, water) = system.lower[cell];
  if (cell + 1 < mesh_.size()) row(cell + 1, water) = system.upper[cell];
  const double before = flow_.flux_by_stress_before[cell];
  const double after = -flow_.flux_by_stress_after[cell + 1];
  row(cell, stress_reduction) = system.per_load.pressure[cell] - before - after;
  if (cell > 0) row(cell - 1, stress_reduction) = before;
  if (cell + 1 < mesh_.size()) row(cell + 1, stress_reduction) = after;
}

void Friction::add_well(std::size_t cell, const LinearSystem& system) {
  matrix_.row(cell, water)(cell, drain) = -flow_.drain_conductance[cell];
  const Row row = matrix_.row(cell, drain);
  row.first() = system.correction.well[cell];
  row.second() = system.per_load.well[cell];
  row(cell, water) = well_->by_pressure[cell];
  row(cell, stress_reduction) = well_->by_stress_reduction[cell];
  row(cell, drain) = well_->diagonal[cell];
  if (cell > 0) row(cell - 1, drain) = well_->lower[cell];
  if (cell + 1 < mesh_.size()) row(cell + 1, drain) = well_->upper[cell];
}

/// The wall is elastic and perfectly plastic: each slip of this step adds to the friction that acts, up to all of it.
void Friction::find_friction(std::size_t level, const ConstState& state, const ConstState& previous) {
  const Cells cells = mesh_.levels[level].cells;
  const WallFriction& wall = *problem_.friction;
  const double per_slip = 1 / wall.slip;
  double lower_slip = state.base_slip[level] - previous.base_slip[level];
  bool slides = true;
  for (std::size_t i = cells.end(); i-- > cells.first;) {
    const double upper_slip = lower_slip + height(i) * (soil_.strain[i] - previous.strain[i]);
    const double upper = previous.mobilised[i] + upper_slip * per_slip;
    const double lower = previous.mobilised[i] + lower_slip * per_slip;
    const auto [share, by_upper, by_lower] = clamped_mean(upper, lower);
    const Linear mobilised{share, -by_lower * height(i) * soil_.compressibility[i] * per_slip,
                           (by_upper + by_lower) * per_slip};
    const double stretch = 1 - flow_.finite * soil_.strain[i];
    const Linear capacity{wall.decay * soil_.stress[i] * stretch,
                          wall.decay * (stretch - soil_.stress[i] * flow_.finite * soil_.compressibility[i])};
    const Linear drag{capacity.value * share, capacity.by_stress * share + capacity.value * mobilised.by_stress,
                      capacity.value * mobilised.by_slip};
    contacts_[i] = {upper, lower, capacity, mobilised, drag};
    slides = slides && mobilised.by_slip == 0;
    lower_slip = upper_slip;
  }
  // With its neutral plane on a face between cells, a floating ring would seem to be held by nothing.
  if (wall.ring != Ring::floating || !slides) return;
  for (std::size_t i = cells.first; i < cells.end(); ++i)
    contacts_[i].drag.by_slip = wall.decay * soil_.stress[i] * per_slip / static_cast<double>(cells.count);
}

void Friction::add_friction(std::size_t cell, Cells level, const ConstState& state) {
  // Equilibrium: the stress reduction grows from centre to centre by the drag between them.
  Row row = matrix_.row(cell, stress_reduction);
  const auto add_reduction = [&](std::size_t of, double factor) {
    row(of, stress_reduction) += factor;
    row.first() -= factor * state.stress_reduction[of];
  };
  add_reduction(cell, 1);
  add_drag(row, cell, -mesh_.above_centre[cell]);
  if (cell > level.first) {
    add_reduction(cell - 1, -1);
    add_drag(row, cell - 1, -mesh_.below_centre[cell - 1]);
  }

  // The base of a fixed ring does not slip. A floating ring goes wherever the friction on it cancels.
  row = matrix_.row(cell, slip);
  const bool last = cell + 1 == level.end();
  if (last && problem_.friction->ring == Ring::floating) {
    add_reduction(cell, 1);
    add_drag(row, cell, mesh_.below_centre[cell]);
    return;
  }
  // A cell's upper face slips by as much as its lower one, and the cell's shortening.
  row(cell, slip) = 1;
  add_stress(row, cell, -height(cell) * soil_.compressibility[cell]);
  if (!last) row(cell + 1, slip) = -1;
}

void Friction::solve(const ConstState& state, const ConstState& previous, LinearSystem& system) {
  matrix_.clear();
  for (std::size_t level = 0; level < mesh_.levels.size(); ++level) {
    const Cells cells = mesh_.levels[level].cells;
    find_friction(level, state, previous);
    for (std::size_t i = cells.first; i < cells.end(); ++i) {
      add_water(i, system);
      if (well_ != nullptr) add_well(i, system);
      add_friction(i, cells, state);
    }
  }
  matrix_.solve();
  const auto take = [&](std::size_t unknown, Array Change::*part) {
    for (std::size_t i = 0; i < mesh_.size(); ++i) {
      (system.correction.*part)[i] = matrix_.row(i, unknown).first();
      (system.per_load.*part)[i] = matrix_.row(i, unknown).second();
    }
  };
  take(water, &Change::pressure);
  if (well_ != nullptr) take(drain, &Change::well);
  take(stress_reduction, &Change::stress_reduction);
  take(slip, &Change::slip);
}

Friction::Applied Friction::apply(std::size_t level, const Change& change, double load,
                                  const State<double>& state) const {
  const Cells cells = mesh_.levels[level].cells;
  const double per_slip = 1 / problem_.friction->slip;
  Applied applied;
  for (std::size_t i = cells.first; i < cells.end(); ++i) {
    const Contact& contact = contacts_[i];
    const double stress = load - change.pressure[i] - change.stress_reduction[i];
    const double lower_slip = change.slip[i] - height(i) * soil_.compressibility[i] * stress;
    const auto corrected = [&](const Linear& x) { return x.value + x.by_stress * stress + x.by_slip * change.slip[i]; };
    const double share =
        clamped_mean(contact.upper + change.slip[i] * per_slip, contact.lower + lower_slip * per_slip).value;
    applied.square += mesh_.volume[i] * square(change.stress_reduction[i]);
    applied.linearisation_error += height(i) * std::abs(corrected(contact.capacity) * share - corrected(contact.drag));
    state.stress_reduction[i] += change.stress_reduction[i];
    state.mobilised[i] = corrected(contact.mobilised);
    if (i + 1 < cells.end()) continue;
    state.base_stress_reduction[level] = state.stress_reduction[i] + mesh_.below_centre[i] * corrected(contact.drag);
    if (problem_.friction->ring == Ring::floating) state.base_slip[level] += lower_slip;
  }
  return applied;
}

}  // namespace oedo::column
