#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

#include "models/lists.hpp"
#include "solver/column/column.hpp"

// How far the ground has consolidated, and how far it would.
namespace oedo::column {

bool Column::vacuum_leaks(const ConstState& state) const {
  return state.vacuum[0] > 0 && problem_.bottom_drains() && !mesh_.seeps;
}

void Column::read_degrees(const ConstState& state, Values readings) const {
  namespace degree = reading::degree;
  std::ranges::fill(readings, 0);
  const double unknown = vacuum_leaks(state) ? NAN : 0;
  for (std::size_t level = 0; level < mesh_.levels.size(); ++level) {
    const double weight = mesh_.levels[level].weight;
    for (std::size_t part = 0; weight != 0 && part < mesh_.segments.size(); ++part) {
      const Cells cells = mesh_.levels[level].segments[part];
      std::array<double, degree::count> sums{0, unknown, 0};
      for (std::size_t i = cells.first; i < cells.end(); ++i) {
        sums[degree::strain] += mesh_.volume[i] * state.strain[i];
        sums[degree::pressure] += mesh_.volume[i] * std::abs(state.pressure_left(i));
        sums[degree::load] += mesh_.volume[i] * std::abs(state.final_gain(level, i));
      }
      const std::size_t layer = mesh_.segments[part].layer;
      for (std::size_t which = 0; which < degree::count; ++which) {
        if (which == degree::strain || !problem_.layers[layer].drained) readings[which] += weight * sums[which];
        if (readings.size() > degree::count) readings[degree::count * (1 + layer) + which] += weight * sums[which];
      }
    }
  }
}

/// The loads depend on the settlement, where fill sinks or is topped up, so that is solved for.
std::vector<double> Column::final_settlements(const ImplicitStep& step) {
  std::vector<double> found(1 + problem_.tracked_layers(), NAN);
  Array copy(step.previous.begin(), step.previous.end());
  const State<double> state(mesh_, copy);
  // The step is instant, and brings the state to its loading.
  Effort uncounted;
  if (!newton_.solve(step, copy, uncounted)) return found;
  if (vacuum_leaks(state)) return found;
  const double height = problem_.height();
  const auto starts =
      transformed(mesh_.places, [&](const auto& place) { return initial_.at(place.layer, place.depth); });
  const auto surplus = [&](double settlement) {
    newton_.load_site(step, settlement, state);
    std::ranges::fill(found, 0);
    for (std::size_t level = 0; level < mesh_.levels.size(); ++level) {
      const Level& own = mesh_.levels[level];
      for (std::size_t i = own.cells.first; own.weight != 0 && i < own.cells.end(); ++i) {
        if (mesh_.places[i].depth < newton_.floor()) continue;
        const InitialPoint& start = starts[i];
        const std::size_t layer = mesh_.places[i].layer;
        const double stress = soil_.least_guarded(i, start.stress + state.final_gain(level, i));
        const compression::Law& law = *start.soil(problem_.layers[layer]).compression;
        const double part = own.weight * mesh_.volume[i] * height *
                            law.first_loading(start.loaded_to(stress)).compression / (1 + start.void_ratio);
        found[0] += part;
        if (found.size() > 1) found[1 + layer] += part;
      }
    }
    return found[0] - settlement;
  };
  const double at_most = surplus(height);
  if (!problem_.fill && !problem_.submerging) return found;
  const double at_least = surplus(-height);
  if (!(at_least > 0 && at_most < 0)) return std::vector<double>(found.size(), NAN);
  std::uintmax_t most_trials = 60;
  const auto is_close = [height](double low, double high) { return high - low < 1e-10 * height; };
  surplus(boost::math::tools::toms748_solve(surplus, -height, height, at_least, at_most, is_close, most_trials).first);
  return found;
}

std::vector<Slice> Column::slices() const {
  const Cells cells = mesh_.levels.back().cells;
  const double height = problem_.height();
  return transformed(indices_below(cells.count), [&](std::size_t i) {
    const SoilPoints::Place& place = mesh_.places[cells.first + i];
    return Slice{place.layer, place.depth, mesh_.volume[cells.first + i] * height};
  });
}

std::vector<double> Column::stress_gains(ConstValues state) const {
  const Cells cells = mesh_.levels.back().cells;
  const ConstState parts(mesh_, state);
  return transformed(indices_below(cells.count),
                     [&](std::size_t i) { return parts.gain(mesh_.levels.size() - 1, cells.first + i); });
}

}  // namespace oedo::column
