#include "solver/secondary_creep.hpp"

#include <algorithm>

namespace oedo {
namespace {

using compression::Standing;

/// How far the soil is on the virgin line from the centre of a cell that is on it, as a share of the way to that of its
/// neighbour, which is off it. `beyond` is the next cell after that one, or that one again.
double way_to_border(const Standing& on, const Standing& off, const Standing& beyond) {
  const double reached = off.reach > 0 ? 1 : on.reach / (on.reach - off.reach);
  if (!off.yielded_and_swelled()) return reached;
  // Soil on the line shows nothing of how near it is to swelling, so this border is found from the other side alone.
  const double held = beyond.hold < off.hold ? std::max(1 - off.hold / (beyond.hold - off.hold), 0.0) : 0.5;
  return std::min(reached, held);
}

void fix_rates(const SoilState& soil, const SoilPoints::Run& run, ConstValues plastic_before_step) {
  const auto at = [&](std::size_t i) {
    return run.layer->compression->secondary(soil.points->point(i, soil.plastic[i], plastic_before_step[i]));
  };
  const auto touches_before = [&](std::size_t i) {
    return i > run.first && i < run.first + run.count && !soil.joined.empty() && soil.joined[i] > 0;
  };
  // A cell with no neighbour on that side stands in for one.
  const auto next = [&](std::size_t i, bool down) {
    return touches_before(down ? i + 1 : i) ? (down ? i + 1 : i - 1) : i;
  };
  for (std::size_t i = run.first; i < run.first + run.count; ++i) {
    const compression::Secondary own = at(i);
    const bool is_on_line = own.standing.is_on_line();
    const auto share_of_half = [&](bool down) -> double {
      const Standing other = at(next(i, down)).standing;
      if (other.is_on_line() == is_on_line) return is_on_line ? 1 : 0;
      if (is_on_line)
        return std::min(2 * way_to_border(own.standing, other, at(next(next(i, down), down)).standing), 1.0);
      return std::max(2 * way_to_border(other, own.standing, at(next(i, !down)).standing) - 1, 0.0);
    };
    soil.points->secondary_index[i] =
        std::lerp(own.swollen_index, own.virgin_index, (share_of_half(false) + share_of_half(true)) / 2);
  }
}

}  // namespace

void SecondaryCreep::begin_load_step(const std::vector<SoilState>& soils) {
  plastic_before_step_.clear();
  for (const SoilState& soil : soils) plastic_before_step_.emplace_back(soil.plastic.begin(), soil.plastic.end());
}

void SecondaryCreep::begin(const std::vector<SoilState>& soils) const {
  for (std::size_t n = 0; n < soils.size(); ++n) {
    for (const SoilPoints::Run& run : soils[n].points->runs()) fix_rates(soils[n], run, plastic_before_step_[n]);
  }
}

void SecondaryCreep::end(const std::vector<SoilState>& soils, double log_time) {
  for (const SoilState& soil : soils) {
    for (const SoilPoints::Run& run : soil.points->runs()) {
      for (std::size_t i = run.first; i < run.first + run.count; ++i) {
        double& index = soil.points->secondary_index[i];
        const compression::Point point = soil.points->point(i, soil.plastic[i], soil.plastic[i]);
        if (index != 0) soil.plastic[i] = run.layer->compression->plastic_after(point, index * log_time);
        index = 0;
      }
    }
  }
}

}  // namespace oedo
