#include "solver/loading/uplift.hpp"

#include <algorithm>
#include <utility>

namespace oedo {

void Uplift::begin_stage(const Stage& stage, double last_fraction, double fill, double settlement) {
  const auto is_light = [&](const FillMaterial& one) { return one.saturated_unit_weight < problem_.water_unit_weight; };
  const auto lifts_light = [&](const Stage& one) { return one.lift && is_light(one.lift->material); };
  const auto is_light_fill = [&](const Load& one) { return one.kind == Load::Kind::fill && is_light(one.material); };
  // The thin edge of a light fill would float at once, were it not held by the rest.
  if (std::exchange(is_first_stage_, false) && !problem_.further_vertical &&
      (std::ranges::any_of(problem_.stages, lifts_light) || std::ranges::any_of(problem_.loads, is_light_fill)))
    loading_.emplace(problem_);
  if (!loading_) return;
  loading_->begin_stage(stage, last_fraction, fill, settlement);
  has_light_lift_ = has_light_lift_ || lifts_light(stage);
  is_possible_ = has_light_lift_ && !(stage.lift && !stage.lift->to_level && stage.lift->height == 0);
  for (std::size_t i = 0; i < problem_.loads.size(); ++i)
    is_possible_ = is_possible_ || (is_light_fill(problem_.loads[i]) && loading_->final_amount(i) > 0);
}

double Uplift::factor(const Loading::Moment& moment, double wide_load) {
  const Burden burden = loading_->at(moment);
  double least = infinity;
  double cover = std::max(wide_load, 0.0);
  // Each load in turn, from the highest down.
  for (auto top = burden.parts.rbegin(), end = top; top != burden.parts.rend(); top = end) {
    end = std::find_if(top, burden.parts.rend(), [&](const Burden::Part& part) { return part.load != top->load; });
    if (!footprint_of(problem_, top->load).covers(problem_.position)) continue;
    const auto weight_above = [&](double level) {
      double weight = cover;
      for (auto part = top; part != end; ++part) weight += part->weight * std::max(part->height - level, 0.0);
      return weight;
    };
    const auto try_level = [&](double level) {
      const double uplift = problem_.water_unit_weight * (std::min(top->depth - burden.water, top->height) - level);
      if (uplift > 0) least = std::min(least, 1 + weight_above(level) / uplift);
    };
    if (is_fill(problem_, top->load)) {
      try_level(0);
      for (auto part = top; part != end; ++part) try_level(part->height);
    }
    cover = weight_above(0);
  }
  return least;
}

}  // namespace oedo
