#include "solver/column/sampler.hpp"

#include <algorithm>
#include <cmath>

namespace oedo::column {
namespace {

/// Interpolation at the coordinate s of a segment, through the four cells nearest to `near`, or through all if there
/// are fewer. If the quantity is `flat` at the ends, with no slope in s, that is one more condition for a point near
/// one.
Sampler::Stencil cubic(Cells cells, double s, double near, bool flat) {
  const std::size_t points = std::min<std::size_t>(cells.count, 4);
  const auto count = static_cast<double>(cells.count);
  const double centred = std::floor(near * count - 0.5) - 1;
  const double first = std::clamp(centred, 0.0, count - static_cast<double>(points));
  const double x = s * count - 0.5 - first;  // The centres are at 0, 1, 2 and 3.
  const double end = near < 0.5 ? -0.5 : static_cast<double>(points) - 0.5;

  // Lagrange's polynomial for centre j, or for j = points the one that is zero at all; and its slope at the end.
  const auto basis = [&](std::size_t j) {
    double value = 1;
    double at_end = 1;
    double log_slope = 0;
    for (std::size_t k = 0; k < points; ++k) {
      if (k == j) continue;
      const auto centre = static_cast<double>(k);
      value *= (x - centre) / (static_cast<double>(j) - centre);
      at_end *= (end - centre) / (static_cast<double>(j) - centre);
      log_slope += 1 / (end - centre);
    }
    return std::pair(value, at_end * log_slope);
  };
  const auto [extra, extra_slope] = basis(points);
  Sampler::Stencil stencil{.cells = {cells.first + static_cast<std::size_t>(first), points}};
  for (std::size_t j = 0; j < points; ++j) {
    const auto [value, slope] = basis(j);
    stencil.weights[j] = value - (flat && (centred != first || points < 4) ? slope * extra / extra_slope : 0);
  }
  return stencil;
}

}  // namespace

Sampler::Site Sampler::site(const Probe& probe, bool after) const {
  Site site{.depth = probe.depth};
  double position = mesh_.radial ? *probe.radius : probe.depth;
  site.in_mirror = mesh_.mirrored && position > height_ / 2;
  if (site.in_mirror) position = height_ - position;

  const auto holds = std::partition_point(mesh_.segments.begin(), mesh_.segments.end() - 1, [&](const Segment& part) {
    return after ? part.end <= position : part.end < position;
  });
  const Segment& segment = *holds;
  const double s = segment.coordinate(position);
  const double length = mesh_.segments.back().end;
  site.initial = initial_.at(segment.layer, probe.depth);
  site.has_void_ratio = problem_.layers[segment.layer].has_void_ratio();
  const std::size_t end_cell = position <= mesh_.segments.front().begin ? 0 : mesh_.size() - 1;
  const bool drained = problem_.layers[segment.layer].drained;
  site.open = (end_cell == 0 || position >= length) && mesh_.outlet[end_cell] > 0 && !drained;
  site.suction = mesh_.vacuum_outlet[end_cell];
  site.beside_drain = segment.has_drain && !drained;
  if (site.beside_drain && !mesh_.vacuum_loss.empty())
    site.vacuum_loss = problem_.drain->vacuum_loss(position, height_);
  if (site.beside_drain && probe.radius) site.radial_factor = radial_factor(*probe.radius);

  for (const Level& level : mesh_.levels) {
    const Cells cells = level.segments[static_cast<std::size_t>(holds - mesh_.segments.begin())];
    const auto count = static_cast<double>(cells.count);
    const double cell = std::min(std::floor(s * count), count - 1);
    // Pressure has no slope in s at any end: a graded end has none in position, and any other end is sealed.
    Stencils stencils{.pressure = cubic(cells, s, s, true),
                      .strain = cubic(cells, s, s, false),
                      .cell = cells.first + static_cast<std::size_t>(cell)};
    // The cell's own strain times its part after the point, corrected for the slope of strain across the cell.
    const double part = (segment.position((cell + 1) / count) - position) / length;
    const double middle = segment.coordinate(position + part * length / 2);
    const double whole =
        segment.coordinate((segment.position(cell / count) + segment.position((cell + 1) / count)) / 2);
    const double centre = (cell + 0.5) / count;
    stencils.part_below = cubic(cells, centre, centre, false);
    const Stencil at_middle = cubic(cells, middle, centre, false);
    const Stencil at_whole = cubic(cells, whole, centre, false);
    for (std::size_t j = 0; j < 4; ++j) {
      stencils.part_below.weights[j] =
          part * (stencils.part_below.weights[j] + at_middle.weights[j] - at_whole.weights[j]);
    }
    site.levels.push_back(stencils);
  }
  return site;
}

double Sampler::above_drain(const Site& site, const ConstState& state) const {
  if (!site.beside_drain || site.open || state.awaits_drain()) return 0;
  return extrapolate([&](std::size_t level) {
           return site.levels[level].pressure(state.pressure) -
                  drain_pressure(site, level, state.well, state.vacuum[0]);
         })
      .value;
}

std::vector<double> Sampler::strain_sums(const ConstState& state) const {
  std::vector<double> sums(mesh_.size());
  for (const Level& level : mesh_.levels) {
    double sum = 0;
    for (std::size_t i = level.cells.end(); i-- > level.cells.first;)
      sums[i] = sum += mesh_.volume[i] * state.strain[i];
  }
  return sums;
}

Sampler::Reading Sampler::read(const Site& site, const ConstState& state, ConstValues sums) const {
  const Estimate local_pressure = pressure(site, state);
  // In equal strain the soil at every radius feels the mean pressure.
  const double mean_pressure =
      site.open ? local_pressure.value
                : extrapolate([&](std::size_t level) { return site.levels[level].pressure(state.pressure); }).value;
  const double load = extrapolate([&](std::size_t level) {
                        return state.load[level] -
                               (state.stress_reduction.empty() ? 0 : site.levels[level].strain(state.stress_reduction));
                      }).value;
  const double strain = extrapolate([&](std::size_t level) { return site.levels[level].strain(state.strain); }).value;
  const Estimate settlement = extrapolate([&](std::size_t level) {
    const Stencils& at = site.levels[level];
    if (mesh_.radial) return at.strain(state.strain) * (height_ - site.depth);
    const double below = sums[at.cell] - mesh_.volume[at.cell] * state.strain[at.cell] + at.part_below(state.strain);
    if (!mesh_.mirrored) return below * height_;
    return (sums[mesh_.levels[level].cells.first] + (site.in_mirror ? -below : below)) * height_ / 2;
  });
  PointValues values = site.initial.values(site.has_void_ratio, load, mean_pressure, strain, settlement.value);
  values.excess_pressure = local_pressure.value;
  return {values, local_pressure.error, settlement.error};
}

}  // namespace oedo::column
