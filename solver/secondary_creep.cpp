#include "solver/secondary_creep.hpp"

#include <algorithm>

namespace oedo {
namespace {

void fix_rates(const SoilState& soil, const SoilPoints::Run& run, ConstValues plastic_before_step) {
  const auto at = [&](std::size_t i) {
    return run.layer->compression->secondary(soil.points->point(i, soil.plastic[i], plastic_before_step[i]));
  };
  const auto touches_before = [&](std::size_t i) {
    return i > run.first && i < run.first + run.count && !soil.joined.empty() && soil.joined[i] > 0;
  };
  for (std::size_t i = run.first; i < run.first + run.count; ++i) {
    const compression::Secondary own = at(i);
    // Each half of the cell is on the line as far as `side`, taken as straight between centres, is positive.
    const auto half = [&](bool touches, std::size_t neighbour) {
      const double face = touches ? (own.side + at(neighbour).side) / 2 : own.side;
      const double span = std::abs(own.side) + std::abs(face);
      return span > 0 ? (std::max(own.side, 0.0) + std::max(face, 0.0)) / span : 0;
    };
    const double share = (half(touches_before(i), i - 1) + half(touches_before(i + 1), i + 1)) / 2;
    soil.points->secondary_index[i] = std::lerp(own.swollen_index, own.virgin_index, share);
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
