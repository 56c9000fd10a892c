#include "solver/surface_layer.hpp"

#include <cmath>

#include "solver/initial_state.hpp"

namespace oedo {
namespace {

/// The share of its voids that the surface layer may lose.
constexpr double most_lost = 0.9;

/// It may become this much tighter than the soil at the greatest depth of a surface layer. More would seal the ground.
constexpr double most_tightened = 30;

/// A surface layer with this share of the load changes the settlement by less than that share.
constexpr double least_share = 1e-3;

/// A stage with no duration is taken to last as long.
constexpr double open_ended = 100 * year;

struct Loaded {
  double voids_lost;  ///< As a share.
  double permeability;
};

/// What would become of a point that starts at this stress, if it drained at once.
Loaded loaded(const Problem& problem, const Layer& layer, const LoadBound& loading, double stress) {
  const InitialPoint start = point_under(layer, stress);
  const compression::Response soil = start.drained(layer, loading.load, loading.duration);
  const double lost = soil.compression / (layer.has_void_ratio() ? start.void_ratio : 0.99);
  // Soil of constant cv does not seal the ground, however low its k.
  if (!layer.vertical_permeability || layer.has_constant_cv() || lost >= 1) return {lost, 0};
  return {lost, permeability_at(problem, layer, permeability::Direction::vertical, start, stress + loading.load,
                                start.void_ratio - soil.compression)};
}

}  // namespace

LoadBound::LoadBound(const Problem& problem) {
  double wide = 0;
  double heaviest = 0;
  double thickness = 0;
  double drawdown = 0;
  for (const Stage& stage : problem.stages) {
    duration += std::isfinite(stage.duration) ? stage.duration : open_ended;
    if (stage.control == Control::stress) wide = stage.value - problem.initial_stress;
    wide = std::max(wide, stage.until.stress.value_or(0) - problem.initial_stress);
    if (stage.lift) {
      heaviest = std::max(heaviest, stage.lift->material.unit_weight);
      thickness = stage.lift->height * (stage.lift->to_level ? 2 : 1);
    }
    for (const HeadChange& change : stage.heads) drawdown = std::max(drawdown, -change.rise);
    const double from_water = problem.top_drains() ? 0 : problem.water_unit_weight * drawdown;
    load = std::max(load, wide + stage.vacuum + heaviest * thickness + from_water);
  }
  load += problem.plan.heaviest_load;
  if (problem.further_vertical) duration = problem.further_vertical->planned_duration;
}

double surface_layer_stress(const Problem& problem, const Layer& layer, const LoadBound& loading, double top_stress,
                            double deep_stress) {
  const compression::Traits traits = layer.compression->traits();
  if (!traits.logarithmic || !(deep_stress > top_stress)) return 0;
  const bool bare = top_stress <= 0 && traits.needs_stress();
  if (!bare && (top_stress > 0.05 * loading.load || !(loaded(problem, layer, loading, top_stress).voids_lost >= 1)))
    return 0;

  const Loaded deep = loaded(problem, layer, loading, deep_stress);
  const double tightest = deep.voids_lost < most_lost ? deep.permeability / most_tightened : 0;
  const auto too_loose = [&](double stress) {
    const Loaded surface_layer = loaded(problem, layer, loading, stress);
    return surface_layer.voids_lost > most_lost || surface_layer.permeability < tightest;
  };
  double low = std::max(top_stress, least_share * std::min(loading.load > 0 ? loading.load : infinity, deep_stress));
  if (!too_loose(low)) return low;
  double high = deep_stress;
  while (high > low * (1 + 1e-9)) {
    const double middle = std::sqrt(low * high);
    (too_loose(middle) ? low : high) = middle;
  }
  return high;
}

}  // namespace oedo
