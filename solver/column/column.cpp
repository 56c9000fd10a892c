#include "solver/column/column.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/column/primary_time.hpp"
#include "solver/totals.hpp"

namespace oedo::column {
namespace {

/// The most intervals of a field's grid in one segment.
constexpr std::size_t most_grid_intervals = 128;
constexpr std::size_t radial_grid_intervals = 16;

}  // namespace

Column::Column(const Problem& problem, std::size_t cells, const MeshTarget& target, bool extrapolate)
    : problem_(problem),
      initial_(problem),
      mesh_(problem, initial_, cells, target, extrapolate),
      soil_(problem, initial_, mesh_.places, primary_times(problem, initial_, mesh_)),
      limits_(problem, initial_),
      sampler_(problem, initial_, mesh_),
      base_(sampler_.site(problem.transducer())),
      newton_(problem, initial_, mesh_, soil_, base_, probes_),
      has_void_ratio_(problem.has_void_ratio()),
      final_floor_(final_floor(problem)),
      places_(problem) {
  for (const Probe& probe : problem.probes) probes_.push_back(sampler_.site(probe));
}

StageEffect Column::predict_stage(const ImplicitStep& step, double duration) {
  Array state(step.previous.begin(), step.previous.end());
  Effort uncounted;
  newton_.solve(step, state, uncounted);
  const ConstState before(mesh_, step.previous);
  const ConstState after(mesh_, state);
  const auto at_rest = [&](const ConstState& parts, std::size_t i) {
    return parts.final_gain(mesh_.levels.size() - 1, i);
  };
  // The first stage also has to drain the pressure that the ground starts with.
  const bool first = std::exchange(at_start_, false);
  const Cells cells = mesh_.levels.back().cells;
  StageEffect effect;
  for (std::size_t i = cells.first; i < cells.end(); ++i) {
    effect.pressure += mesh_.volume[i] * std::abs(after.pressure_left(i) - (first ? 0 : before.pressure_left(i)));
    effect.stress = std::max(effect.stress, std::abs(at_rest(after, i) - (first ? 0 : at_rest(before, i))));
  }
  for (std::size_t i = 0; i < mesh_.size(); ++i)
    soil_.stress[i] = soil_.least_guarded(i, soil_.initial_stress[i] + at_rest(after, i));
  // The strain is predicted as if a drain that is still to come were installed now.
  if (!step.drain_works) soil_.install_drain(before.plastic);
  effect.strain = std::min(strain_sum(mesh_.volume, soil_, cells, before.plastic, duration), 1.0);
  return effect;
}

/// The root mean square over the volume, or the change in the settlement, a reported pressure or the load if that is
/// larger.
double Column::norm(ConstValues change, const Accuracy& accuracy) const {
  const ConstState parts(mesh_, change);
  double stress = std::max(std::abs(parts.load.back()), std::abs(sampler_.pressure(base_, parts).value));
  for (const Sampler::Site& probe : probes_) stress = std::max(stress, std::abs(sampler_.pressure(probe, parts).value));
  // The weight of a fill turns a corner as it meets the water table, even where the soil hardly feels that.
  if (mesh_.has_site) stress = std::max(stress, std::abs(parts.fill_weight.back()));
  const auto levels = static_cast<double>(mesh_.levels.size());
  return std::max({std::sqrt(sum_of_squares(mesh_.norm_weight, parts.points(), accuracy) / levels),
                   std::abs(weighted_sum(mesh_.volume, parts.strain)) / levels / accuracy.strain,
                   stress / accuracy.stress});
}

double Column::missed_peak(const ImplicitStep& step, ConstValues state) const {
  if (!soil_.kinked()) return 0;
  const auto points = [&](ConstValues values) { return ConstState(mesh_, values).points(); };
  const double sum =
      missed_peak_squares(mesh_.norm_weight, soil_, points(state), points(step.previous), points(step.base));
  return std::sqrt(sum / static_cast<double>(mesh_.levels.size())) / step.accuracy.strain;
}

double Column::drained_strain(ConstValues state, double total_stress, double duration) {
  const double load = total_stress - problem_.initial_stress;
  return std::min(drained_strain_sum(mesh_.volume, soil_, mesh_.levels.back().cells, ConstState(mesh_, state).plastic,
                                     load, duration),
                  1.0);
}

void Column::read(ConstValues state, Values readings) const {
  read_totals(state, readings);
  if (!probes_.empty()) read_probes({mesh_, state}, readings.subspan(reading::first_probe));
  if (places_.degrees > places_.layers) read_layers({mesh_, state}, readings.subspan(places_.layers));
  if (places_.verticals > places_.degrees)
    read_degrees({mesh_, state}, readings.subspan(places_.degrees, places_.verticals - places_.degrees));
}

void Column::read_layers(const ConstState& state, Values readings) const {
  std::fill_n(readings.begin(), problem_.layers.size(), 0);
  for (const Level& level : mesh_.levels) {
    for (std::size_t i = level.cells.first; i < level.cells.end(); ++i)
      readings[mesh_.places[i].layer] += level.weight * mesh_.volume[i] * state.strain[i];
  }
}

void Column::read_totals(ConstValues state, Values readings) const {
  const ConstState parts(mesh_, state);
  std::array<Totals, 3> totals;
  for (std::size_t level = 0; level < mesh_.levels.size(); ++level) {
    totals[level] = add_up(mesh_.volume, soil_, mesh_.levels[level].cells, parts.points());
  }
  const auto mean = [&](double Totals::*quantity) {
    return sampler_.extrapolate([&](std::size_t level) { return totals[level].*quantity; });
  };
  const auto put = [&](std::size_t value, std::size_t error, const Sampler::Estimate& estimate) {
    readings[value] = estimate.value;
    readings[error] = estimate.error;
  };
  const Sampler::Estimate load = sampler_.extrapolate([&](std::size_t level) { return parts.load[level]; });
  put(reading::total_stress, reading::total_stress_error, {problem_.initial_stress + load.value, load.error});
  put(reading::strain, reading::strain_error, mean(&Totals::strain));
  put(reading::mean_pressure, reading::mean_pressure_error, mean(&Totals::pressure));
  put(reading::base_pressure, reading::base_pressure_error, sampler_.pressure(base_, parts));
  readings[reading::void_ratio] = has_void_ratio_ ? mean(&Totals::void_ratio).value : NAN;
  readings[reading::effective_stress] =
      mean(&Totals::unloaded_stress).value + load.value - readings[reading::mean_pressure];
  readings[reading::remaining_pressure] = mean(&Totals::remaining_pressure).value;
  if (mesh_.has_site) {
    readings[reading::fill] = sampler_.extrapolate([&](std::size_t level) { return parts.fill[level]; }).value;
    readings[reading::floor_strain] = final_floor_ > 0 ? strain_below(final_floor_, parts) : readings[reading::strain];
    readings[reading::deposit] = parts.deposit[0];
    readings[reading::fill_weight] =
        sampler_.extrapolate([&](std::size_t level) { return parts.fill_weight[level]; }).value;
    readings[reading::total_stress] += readings[reading::fill_weight];
  }
  readings[reading::base_stress] = readings[reading::total_stress];
  if (mesh_.has_friction) {
    readings[reading::base_stress] -=
        sampler_.extrapolate([&](std::size_t level) { return parts.base_stress_reduction[level]; }).value;
  }
  margins(parts).put(readings);
}

double Column::strain_below(double depth, const ConstState& state) const {
  double sum = 0;
  for (const Level& level : mesh_.levels) {
    for (std::size_t i = level.cells.first; i < level.cells.end(); ++i)
      sum += mesh_.places[i].depth > depth ? level.weight * mesh_.volume[i] * state.strain[i] : 0;
  }
  return sum;
}

Margins Column::margins(const ConstState& state) const {
  // On a site, the cells alone tell what each depth bears.
  Margins found = mesh_.has_site ? Margins{} : limits_.at_top_face(state.load.back() + state.vacuum[0]);
  for (std::size_t i = 0; i < mesh_.segments.size(); ++i) {
    limits_.check(
        mesh_.segments[i].layer,
        find_extremes(soil_, mesh_.levels.back().segments[i], state.points(), state.load.back(), mesh_.has_relief),
        found);
  }
  if (const std::optional<std::size_t> layer = newton_.lifted_layer()) found.stress = {-1, *layer};
  return found;
}

std::size_t Column::critical_layer(ConstValues state, std::size_t margin) const {
  return margins(ConstState(mesh_, state)).of(margin).layer;
}

void Column::read_probes(const ConstState& state, Values readings) const {
  const std::vector<double> sums = sampler_.strain_sums(state);
  for (const Sampler::Site& site : probes_) {
    const auto [values, pressure_error, settlement_error] = sampler_.read(site, state, sums);
    namespace probe = reading::probe;
    put_probe(unless_dug(site.depth, values), readings);
    readings[probe::pressure_error] = pressure_error;
    readings[probe::settlement_error] = settlement_error;
    readings = readings.subspan(probe::count);
  }
}

PointValues Column::unless_dug(double depth, const PointValues& values) const {
  return std::max(depth, 0.0) < newton_.floor() * (1 - 1e-9) ? PointValues{NAN, NAN, NAN, NAN, values.settlement}
                                                             : values;
}

double Column::water_imbalance(ConstValues state) const {
  const ConstState parts(mesh_, state);
  return add_up(mesh_.volume, soil_, mesh_.levels.back().cells, parts.points()).strain - parts.expelled.back();
}

Grid Column::grid() const {
  const auto add_points = [](std::vector<double>& points, const Segment& segment, std::size_t intervals) {
    for (std::size_t i = 0; i <= intervals; ++i) {
      points.push_back(segment.position(static_cast<double>(i) / static_cast<double>(intervals)));
    }
  };
  std::vector<double> along;
  for (std::size_t i = 0; i < mesh_.segments.size(); ++i) {
    add_points(along, mesh_.segments[i], std::min(mesh_.levels.back().segments[i].count, most_grid_intervals));
  }
  const double height = problem_.height();
  if (mesh_.radial) return {.depths = {0, height}, .radii = along};

  if (mesh_.mirrored) {
    for (std::size_t i = along.size() - 1; i-- > 0;) along.push_back(height - along[i]);
  }
  Grid grid{.depths = along};
  if (problem_.drain) {
    for (Segment segment : radial_segments(problem_.drain->cell)) {
      segment.graded_begin = segment.graded_end = false;
      add_points(grid.radii, segment, radial_grid_intervals);
    }
  }
  return grid;
}

GridValues Column::field(ConstValues state) {
  if (grid_sites_.empty()) {
    const Grid points = grid();
    for (std::size_t i = 0; i < points.depths.size(); ++i) {
      // A border between layers is on the grid twice, once for each side.
      const bool after = i > 0 && points.depths[i] == points.depths[i - 1];
      if (!mesh_.radial) grid_sites_.push_back(sampler_.site({points.depths[i]}, after));
      for (std::size_t j = 0; mesh_.radial && j < points.radii.size(); ++j)
        grid_sites_.push_back(sampler_.site({points.depths[i], points.radii[j]}, after));
    }
    for (std::size_t j = 0; !mesh_.radial && j < points.radii.size(); ++j)
      radial_factors_.push_back(sampler_.radial_factor(points.radii[j]));
  }
  const ConstState parts(mesh_, state);
  const std::vector<double> sums = sampler_.strain_sums(parts);
  GridValues values{.radial_factors = radial_factors_};
  values.kept.reserve(grid_sites_.size());
  for (const Sampler::Site& site : grid_sites_) {
    values.kept.push_back(unless_dug(site.depth, sampler_.read(site, parts, sums).values));
    if (!radial_factors_.empty()) values.above_drain.push_back(sampler_.above_drain(site, parts));
  }
  return values;
}

}  // namespace oedo::column
