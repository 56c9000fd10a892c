#include <algorithm>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "solver/initial_state.hpp"

namespace oedo {
namespace {

/// A layer with this permeability, and a hundred times that of the soil on each side, is a sand [m/s].
constexpr double sandy = 1e-6;

/// No vacuum is kept up for longer than this.
constexpr double longest_pumping = 5 * year;

void doubt_sealed_sand(std::vector<Section>& layers, const Problem& problem) {
  const InitialState initial(problem);
  std::vector<double> k;
  for (const Layer& layer : problem.layers) {
    const InitialPoint middle = initial.middle(k.size());
    k.push_back(layer.drained ? infinity
                              : initial_permeability(problem, layer, permeability::Direction::vertical, middle));
  }
  for (std::size_t first = 1, last = 0; first < k.size(); first = last + 1) {
    double fastest = 0;
    for (last = first; last < k.size() && k[last] >= sandy; ++last) fastest = std::max(fastest, k[last]);
    const double below = last < k.size() ? k[last] : (problem.bottom_drains() ? infinity : 0);
    const bool pierced = problem.drain && problem.drain->length > initial.top(first);
    if (pierced || std::isinf(fastest) || k[first - 1] >= sandy || fastest < 100 * std::max(k[first - 1], below) ||
        fastest == 0)
      continue;
    layers[first].note(key::permeability, Note::warning("sand-not-drained"));
  }
}

}  // namespace

void doubt_stage(Section& section, const Stage& stage, const Stage& before, const std::optional<Lift>& last_lift) {
  const bool lowers =
      stage.lift && last_lift && stage.lift->height < last_lift->height + (stage.lift->to_level ? 0 : 1e-9);
  if (before.vacuum > 0 && !section.has(key::vacuum)) {
    const bool ends_preloading = lowers || (std::isfinite(stage.duration) && stage.duration > longest_pumping);
    section.note(key::vacuum, (ends_preloading ? Note::info : Note::warning)("vacuum-stops", {}));
  }
  if (lowers && stage.lift->to_level == last_lift->to_level && section.has(key::lift_weight) &&
      stage.lift->material != last_lift->material)
    section.note(key::lift_weight, Note::warning("fill-not-replaced"));
}

void doubt_ground(Section& ground, std::vector<Section>& layers, const Problem& problem) {
  doubt_sealed_sand(layers, problem);
  if (problem.drain && problem.drain->installed >= problem.longest_run())
    ground.note(key::drainage, Note::warning("drain-never-installed"));
  const auto loads = [&](const Stage& stage) {
    const bool same =
        stage.control == Control::hold || (stage.control == Control::stress && stage.value == problem.initial_stress);
    return !same || stage.vacuum > 0 || stage.changes_site();
  };
  if (!problem.starts_at_rest() || problem.has_drained_layer() || std::ranges::any_of(problem.stages, loads)) return;
  ground.note(key::surface_stress, Note::warning("ground-never-loaded"));
}

}  // namespace oedo
