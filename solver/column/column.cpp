#include "solver/column/column.hpp"

#include <algorithm>
#include <cmath>

#include "solver/column/totals.hpp"

namespace oedo::column {
namespace {

/// The most intervals of a field's grid in one segment.
constexpr std::size_t most_grid_intervals = 128;
constexpr std::size_t radial_grid_intervals = 16;

}  // namespace

Column::Column(const Problem& problem, std::size_t cells, bool extrapolate)
    : problem_(problem),
      initial_(problem),
      mesh_(problem, initial_, cells, extrapolate),
      soil_(problem, initial_, mesh_.places),
      limits_(problem, initial_),
      sampler_(problem, initial_, mesh_),
      base_(sampler_.site(problem.transducer())),
      newton_(problem, mesh_, soil_, base_),
      has_void_ratio_(problem.has_void_ratio()) {
  for (const Probe& probe : problem.probes) probes_.push_back(sampler_.site(probe));
}

Array Column::initial_state() const {
  return Array(ConstState::size(mesh_));
}

/// The root mean square over the volume, or the change in a reported pressure or the load if that is larger.
double Column::norm(ConstValues change, const Accuracy& accuracy) const {
  const ConstState parts(mesh_, change);
  double stress = std::max(std::abs(parts.load.back()), std::abs(sampler_.pressure(base_, parts).value));
  for (const Sampler::Site& probe : probes_) stress = std::max(stress, std::abs(sampler_.pressure(probe, parts).value));
  return std::max(std::sqrt(mean_square(mesh_, parts, accuracy)), stress / accuracy.stress);
}

double Column::missed_peak(const ImplicitStep& step, ConstValues state) const {
  if (!soil_.kinked()) return 0;
  const ConstState now(mesh_, state);
  const ConstState previous(mesh_, step.previous);
  const ConstState base(mesh_, step.base);
  double sum = 0;
  for (std::size_t i = 0; i < mesh_.size(); ++i) {
    sum += mesh_.norm_weight[i] *
           square(soil_.missed_peak(i, now.plastic[i] - previous.plastic[i], now.strain[i] - base.strain[i]));
  }
  return std::sqrt(sum / static_cast<double>(mesh_.levels.size())) / step.accuracy.strain;
}

double Column::drained_strain(ConstValues state, double total_stress, double duration) {
  const ConstValues plastic = ConstState(mesh_, state).plastic;
  for (std::size_t i = 0; i < mesh_.size(); ++i) {
    soil_.stress[i] = soil_.initial_stress[i] + (total_stress - problem_.initial_stress);
  }
  soil_.compress(1 / duration, plastic, plastic, 0);
  const Cells cells = mesh_.levels.back().cells;
  double strain = 0;
  for (std::size_t i = cells.first; i < cells.end(); ++i) strain += mesh_.volume[i] * soil_.strain[i];
  return std::min(strain, 1.0);
}

void Column::begin_secondary(ConstValues state) {
  const ConstState parts(mesh_, state);
  find_effective_stress(mesh_, parts, soil_);
  soil_.begin_secondary(parts.plastic, mesh_.joined);
}

void Column::end_secondary(double log_time, Values state) {
  soil_.end_secondary(log_time, State<double>(mesh_, state).plastic);
}

void Column::read(ConstValues state, Values readings) const {
  const ConstState parts(mesh_, state);
  std::array<Totals, 3> totals;
  for (std::size_t level = 0; level < mesh_.levels.size(); ++level) {
    totals[level] = add_up(mesh_, soil_, mesh_.levels[level].cells, parts);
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
  readings[reading::pressure_left] = mean(&Totals::pressure_left).value;
  readings[reading::base_stress] = readings[reading::total_stress];
  if (mesh_.has_friction) {
    readings[reading::base_stress] -=
        sampler_.extrapolate([&](std::size_t level) { return parts.base_shed[level]; }).value;
  }
  const Margins left = margins(parts);
  readings[reading::void_ratio_margin] = left.voids.value;
  readings[reading::effective_stress_margin] = left.stress.value;
  readings[reading::table_margin] = left.table.value;
  if (!probes_.empty()) read_probes(parts, readings.subspan(reading::first_probe));
}

Margins Column::margins(const ConstState& state) const {
  // The top face can carry no tension, and where it drains its effective stress is the total stress and the vacuum.
  Margins found;
  limits_.check(0, {.least_stress = problem_.initial_stress + state.load.back() + state.vacuum[0]}, found);
  for (std::size_t i = 0; i < mesh_.segments.size(); ++i) {
    limits_.check(mesh_.segments[i].layer,
                  find_extremes(soil_, mesh_.levels.back().segments[i], state, state.load.back()), found);
  }
  return found;
}

std::size_t Column::critical_layer(ConstValues state, std::size_t margin) const {
  const Margins left = margins(ConstState(mesh_, state));
  if (margin == reading::void_ratio_margin) return left.voids.layer;
  return margin == reading::effective_stress_margin ? left.stress.layer : left.table.layer;
}

void Column::read_probes(const ConstState& state, Values readings) const {
  const std::vector<double> sums = sampler_.strain_sums(state);
  for (const Sampler::Site& site : probes_) {
    const auto [values, pressure_error, settlement_error] = sampler_.read(site, state, sums);
    namespace probe = reading::probe;
    readings[probe::pressure] = values.excess_pressure;
    readings[probe::effective_stress] = values.effective_stress;
    readings[probe::strain] = values.strain;
    readings[probe::void_ratio] = values.void_ratio;
    readings[probe::settlement] = values.settlement;
    readings[probe::pressure_error] = pressure_error;
    readings[probe::settlement_error] = settlement_error;
    readings = readings.subspan(probe::count);
  }
}

double Column::water_imbalance(ConstValues state) const {
  const ConstState parts(mesh_, state);
  return add_up(mesh_, soil_, mesh_.levels.back().cells, parts).strain - parts.expelled.back();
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

std::vector<PointValues> Column::field(ConstValues state) {
  if (grid_sites_.empty()) {
    const Grid points = grid();
    for (std::size_t i = 0; i < points.depths.size(); ++i) {
      // A border between layers is on the grid twice, once for each side.
      const bool after = i > 0 && points.depths[i] == points.depths[i - 1];
      if (points.radii.empty()) grid_sites_.push_back(sampler_.site({points.depths[i]}, after));
      for (const double radius : points.radii) grid_sites_.push_back(sampler_.site({points.depths[i], radius}, after));
    }
  }
  const ConstState parts(mesh_, state);
  const std::vector<double> sums = sampler_.strain_sums(parts);
  std::vector<PointValues> values;
  values.reserve(grid_sites_.size());
  for (const Sampler::Site& site : grid_sites_) values.push_back(sampler_.read(site, parts, sums).values);
  return values;
}

}  // namespace oedo::column
