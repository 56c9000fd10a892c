#include <fmt/core.h>

#include <algorithm>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "solver/initial_state.hpp"

namespace oedo {
namespace {

/// A layer with this permeability, and a hundred times that of the soil on each side, is a sand [m/s].
constexpr double sandy = 1e-6;

void doubt_sealed_sand(std::vector<Section>& layers, const Problem& problem) {
  const InitialState initial(problem);
  std::vector<double> k;
  for (const Layer& layer : problem.layers) {
    const double e = initial.at(k.size(), initial.top(k.size()) + layer.thickness / 2).void_ratio;
    k.push_back(layer.drained ? infinity : layer.vertical_permeability->respond(e, e).permeability);
  }
  for (std::size_t first = 1, last = 0; first < k.size(); first = last + 1) {
    double fastest = 0;
    for (last = first; last < k.size() && k[last] >= sandy; ++last) fastest = std::max(fastest, k[last]);
    const double below = last < k.size() ? k[last] : (problem.bottom_drains() ? infinity : 0);
    const bool pierced = problem.drain && problem.drain->length > initial.top(first);
    if (pierced || std::isinf(fastest) || k[first - 1] >= sandy || fastest < 100 * std::max(k[first - 1], below) ||
        fastest == 0)
      continue;
    layers[first].warn(key::permeability,
                       "is a sand's, but water can leave this layer only through the tighter soil beside it. If it "
                       "drains sideways, as most sand beds do, add drained = true.");
  }
}

}  // namespace

void doubt_stage(Section& section, const Stage& stage, const Stage& before, const std::optional<Lift>& last_lift) {
  if (before.vacuum > 0 && !section.has(key::vacuum))
    section.warn(key::vacuum, R"(is not given, so the suction stops. Repeat it to keep it, or write "0 kPa".)");
  const bool lowers = stage.lift && last_lift && stage.lift->to_level == last_lift->to_level &&
                      stage.lift->height < last_lift->height + (stage.lift->to_level ? 0 : 1e-9);
  if (lowers && section.has(key::lift_weight) && stage.lift->material != last_lift->material) {
    section.warn(key::lift_weight,
                 "is only for what this stage adds, and replaces no fill. Take that off in one stage, and place this "
                 "in the next.");
  }
}

void doubt_ground(Section& ground, std::vector<Section>& layers, const Problem& problem) {
  doubt_sealed_sand(layers, problem);
  if (problem.drain && problem.drain->installed >= problem.longest_run())
    ground.warn(key::drainage, "is all that drains this ground: the run ends before drain.installed.");
  const auto loads = [&](const Stage& stage) {
    const bool same =
        stage.control == Control::hold || (stage.control == Control::stress && stage.value == problem.initial_stress);
    return !same || stage.vacuum > 0 || stage.changes_site();
  };
  if (!problem.starts_at_rest() || problem.has_drained_layer() ||
      std::any_of(problem.stages.begin(), problem.stages.end(), loads))
    return;
  ground.warn(
      key::surface_stress,
      "is never changed, and the ground starts at rest under its own weight, so only creep can settle it. For a "
      "layer that has yet to consolidate, add slurry = true, an excess_pressure, or an OCR below 1.");
}

}  // namespace oedo
