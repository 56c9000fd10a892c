#include "solver/uplift.hpp"

#include <algorithm>
#include <cmath>

namespace oedo {

Uplift::Uplift(const Problem& problem)
    : problem_(problem), start_table_(problem.water_table), end_table_(problem.water_table) {}

void Uplift::begin_stage(const Stage& stage, double fill, double last_fraction) {
  start_table_ = std::lerp(start_table_, end_table_, last_fraction);
  end_table_ = stage.water_table.value_or(start_table_);
  is_dug_out_ = stage.lift && !stage.lift->to_level && stage.lift->height == 0;
  if (!stage.lift) return;
  stack_.begin_lift(fill, stage.lift->material);
  has_light_fill_ = has_light_fill_ || stage.lift->material.saturated_unit_weight < problem_.water_unit_weight;
}

double Uplift::factor(double ramp_fraction, double fill, double settlement, double wide_load) const {
  const double wet = (problem_.fill->submerging ? settlement : 0) - std::lerp(start_table_, end_table_, ramp_fraction);
  std::vector<FillStack::Border> borders;
  stack_.find_borders({fill}, {wet}, problem_.water_unit_weight, borders);
  borders.push_back({});  // The base.
  double least = infinity;
  for (const FillStack::Border& level : borders) {
    const double uplift = problem_.water_unit_weight * (std::min(wet, fill) - level.height);
    double buoyant_weight = std::max(wide_load, 0.0);
    for (const FillStack::Border& above : borders)
      buoyant_weight += above.drop * std::max(above.height - level.height, 0.0);
    if (uplift > 0) least = std::min(least, 1 + buoyant_weight / uplift);
  }
  return least;
}

}  // namespace oedo
