#include "solver/loading/fill.hpp"

namespace oedo {

void FillStack::begin_lift(double thickness, const FillMaterial& material) {
  const auto bottom_of_last = [&] { return slabs_.size() > 1 ? slabs_[slabs_.size() - 2].top : 0; };
  while (!slabs_.empty() && bottom_of_last() >= thickness) slabs_.pop_back();
  if (slabs_.empty() || slabs_.back().material != material) {
    if (!slabs_.empty()) slabs_.back().top = thickness;
    slabs_.push_back({infinity, material});
  }
  slabs_.back().top = infinity;
}

void FillStack::find_borders(Height thickness, Height wet, double water_unit_weight,
                             std::vector<Border>& borders) const {
  borders.clear();
  const auto add = [&](Height top, double unit_weight) {
    if (!borders.empty()) borders.back().drop -= unit_weight;
    borders.push_back({top.value, unit_weight, top.by_settlement});
  };
  double bottom = 0;
  for (const auto& [end, material] : slabs_) {
    if (bottom >= thickness.value) return;
    const Height top = end < thickness.value ? Height{end} : thickness;
    if (wet.value > bottom) add(wet.value < top.value ? wet : top, material.saturated_unit_weight - water_unit_weight);
    if (wet.value < top.value) add(top, material.unit_weight);
    bottom = end;
  }
}

}  // namespace oedo
