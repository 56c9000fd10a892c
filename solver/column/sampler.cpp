#include "solver/column/sampler.hpp"

#include <algorithm>
#include <cmath>

namespace oedo::column {
namespace {

/// Cubic interpolation at the coordinate s of a segment. Near an end it leans on the four nearest cells; if the
/// quantity is `flat` there, with no slope in s, that is used as a fifth condition.
Sampler::Stencil cubic(Cells cells, double s, bool flat) {
  const auto count = static_cast<double>(cells.count);
  const double centred = std::floor(s * count - 0.5) - 1;
  const double first = std::clamp(centred, 0.0, count - 4);
  const double x = s * count - 0.5 - first;  // The four centres are at 0, 1, 2 and 3.
  const double end = centred < first ? -0.5 : 3.5;

  // Lagrange's polynomial for centre j, or with j = 4 the quartic that is zero at all four; and its slope at the end.
  const auto basis = [&](std::size_t j) {
    double value = 1;
    double at_end = 1;
    double log_slope = 0;
    for (std::size_t k = 0; k < 4; ++k) {
      if (k == j) continue;
      const auto centre = static_cast<double>(k);
      value *= (x - centre) / (static_cast<double>(j) - centre);
      at_end *= (end - centre) / (static_cast<double>(j) - centre);
      log_slope += 1 / (end - centre);
    }
    return std::pair(value, at_end * log_slope);
  };
  const auto [quartic, quartic_slope] = basis(4);
  Sampler::Stencil stencil{.first = cells.first + static_cast<std::size_t>(first)};
  for (std::size_t j = 0; j < 4; ++j) {
    const auto [value, slope] = basis(j);
    stencil.weights[j] = value - (flat && centred != first ? slope * quartic / quartic_slope : 0);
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
  site.open = (position <= mesh_.segments.front().begin && mesh_.outlet.front() > 0) ||
              (position >= length && mesh_.outlet.back() > 0);
  if (!mesh_.drain.empty() && probe.radius) {
    site.radial_factor = problem_.drain->cell.shape(*probe.radius) / problem_.drain->cell.mu();
  }

  for (const Level& level : mesh_.levels) {
    const Cells cells = level.segments[static_cast<std::size_t>(holds - mesh_.segments.begin())];
    const auto count = static_cast<double>(cells.count);
    const double cell = std::min(std::floor(s * count), count - 1);
    // Pressure has no slope in s at any end: a graded end has none in position, and any other end is sealed.
    Stencils stencils{.pressure = cubic(cells, s, true),
                      .strain = cubic(cells, s, false),
                      .cell = cells.first + static_cast<std::size_t>(cell)};
    // The cell's own strain times its part after the point, corrected for the slope of strain across the cell.
    const double part = (segment.position((cell + 1) / count) - position) / length;
    const double middle = segment.coordinate(position + part * length / 2);
    const double whole =
        segment.coordinate((segment.position(cell / count) + segment.position((cell + 1) / count)) / 2);
    stencils.part_below = cubic(cells, (cell + 0.5) / count, false);
    const std::size_t first = stencils.part_below.first;
    const Cells window{first, 4};
    const auto in_window = [&](double at) { return (at * count - static_cast<double>(first - cells.first)) / 4; };
    const Stencil at_middle = cubic(window, in_window(middle), false);
    const Stencil at_whole = cubic(window, in_window(whole), false);
    for (std::size_t j = 0; j < 4; ++j) {
      stencils.part_below.weights[j] =
          part * (stencils.part_below.weights[j] + at_middle.weights[j] - at_whole.weights[j]);
    }
    site.levels.push_back(stencils);
  }
  return site;
}

Sampler::Estimate Sampler::pressure(const Site& site, const ConstState& state) const {
  if (site.open) return {};
  return extrapolate(
      [&](std::size_t level) { return site.radial_factor * site.levels[level].pressure(state.pressure); });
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
      site.open ? 0 : extrapolate([&](std::size_t level) { return site.levels[level].pressure(state.pressure); }).value;
  const double load = extrapolate([&](std::size_t level) { return state.load[level]; }).value;
  const double strain = extrapolate([&](std::size_t level) { return site.levels[level].strain(state.strain); }).value;
  const Estimate settlement = extrapolate([&](std::size_t level) {
    const Stencils& at = site.levels[level];
    if (mesh_.radial) return at.strain(state.strain) * (height_ - site.depth);
    const double below = sums[at.cell] - mesh_.volume[at.cell] * state.strain[at.cell] + at.part_below(state.strain);
    if (!mesh_.mirrored) return below * height_;
    return (sums[mesh_.levels[level].cells.first] + (site.in_mirror ? -below : below)) * height_ / 2;
  });
  return {.values = {.excess_pressure = local_pressure.value,
                     .effective_stress = site.initial.stress + load - mean_pressure,
                     .strain = strain,
                     .void_ratio = site.initial.void_ratio - (1 + site.initial.void_ratio) * strain,
                     .settlement = settlement.value},
          .pressure_error = local_pressure.error,
          .settlement_error = settlement.error};
}

}  // namespace oedo::column
