#include <fmt/core.h>

#include <algorithm>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// The first thing in the case that the coupled engine cannot honour, in the case's words; empty if there is none.
std::string beyond_coupled(const Problem& problem) {
  const auto any_stage = [&](auto has) { return std::any_of(problem.stages.begin(), problem.stages.end(), has); };
  const bool has_heads =
      std::any_of(problem.layers.begin(), problem.layers.end(), [](const Layer& layer) { return layer.head != 0; });
  const std::vector<std::pair<bool, std::string_view>> features{
      {any_stage([](const Stage& stage) { return stage.control == Control::base_pressure; }), "stage.base_pressure"},
      {any_stage([](const Stage& stage) { return stage.control == Control::pressure_ratio; }), "stage.pressure_ratio"},
      {any_stage([](const Stage& stage) { return stage.lift && stage.lift->to_level; }), "stage.level"},
      {any_stage([](const Stage& stage) { return stage.water_table.has_value(); }), "stage.water_table"},
      {has_heads || any_stage([](const Stage& stage) { return !stage.heads.empty(); }), "a layer's head"},
      {problem.grows(), "stage.deposit"},
      {!problem.starts_at_rest(), "ground that is not at rest (slurry, excess_pressure or an OCR below 1)"},
      {problem.well_resistance(), "drain.discharge_capacity"},
      {problem.drain && problem.drain->installed > 0, "drain.installed"},
      {problem.friction && problem.friction->ring == Ring::floating, R"(apparatus.ring = "floating")"},
      {problem.fill && problem.fill->submerging, "submerging"},
      {problem.fill && problem.fill->footprint.shape == Footprint::Shape::strip,
       "fill.base_width, as a fill must be round"},
      {problem.has_finite_fill() && problem.fill->footprint.spread != Spread::boussinesq,
       "fill.spread, which it finds"},
      {problem.has_finite_fill() && problem.drain, "a [drain] under a round fill"},
      {problem.has_finite_fill() && problem.diameter, "ground.diameter under a round fill, whose ground has no end"},
      {problem.has_finite_fill() && any_stage([](const Stage& stage) { return stage.vacuum > 0; }),
       "stage.vacuum under a round fill"}};
  const auto found = std::find_if(features.begin(), features.end(), [](const auto& one) { return one.first; });
  return found == features.end() ? "" : std::string(found->second);
}

}  // namespace

void read_solid(Section& soil, std::string_view model, const VoidRatio& void_ratio, Engine engine, Layer& layer) {
  if (engine != Engine::coupled) {
    for (const Key* key : {&solid::poisson_ratio_key, &solid::k0_key}) soil.optional_number(*key);
    return;
  }
  if (std::find(solid::models.begin(), solid::models.end(), model) == solid::models.end())
    soil.refuse(key::model, "has no form in three dimensions. The coupled engine takes linear, isotache or abc.");
  if (layer.creep && layer.creep->hypothesis == Hypothesis::a)
    soil.refuse(key::hypothesis, "cannot be honoured by the coupled engine. Remove it, or use the column engine.");
  if (layer.creep && layer.creep->is_derived())
    soil.refuse(key::curve_at, "cannot be honoured by the coupled engine. Remove it, or use the column engine.");
  const bool is_assumed = !soil.has(solid::poisson_ratio_key) || !soil.has(solid::k0_key);
  layer.solid = std::make_shared<const solid::Soil>(solid::read_soil(model, soil, void_ratio));
  if (is_assumed) {
    soil.warn(key::model, fmt::format("is taken with poisson_ratio = {} and K0 = {}. Give both, if they are known.",
                                      format_number(layer.solid->poisson_ratio), format_number(layer.solid->k0)));
  }
}

void read_faces(Section& holder, bool is_ground, Problem& problem) {
  if (problem.engine != Engine::coupled) {
    for (const Key* own : is_ground ? KeyList{&key::base} : KeyList{&key::cap, &key::platens}) {
      if (holder.has(*own)) holder.refuse(*own, R"(needs soil that can move sideways. Set solver.engine = "coupled".)");
    }
    return;
  }
  Faces& faces = problem.faces;
  faces.rigid_top = problem.drain ? !problem.free_strain() : !is_ground;
  if (is_ground) {
    faces.rough_base = holder.choice(key::base) == 0;
    return;
  }
  holder.default_to(key::cap, faces.rigid_top ? "rigid" : "flexible");
  const bool is_rigid = holder.choice(key::cap) == 0;
  if (problem.drain && is_rigid != faces.rigid_top)
    holder.refuse(key::cap, fmt::format(R"(needs drain.strain = "{}". Set that.)", is_rigid ? "equal" : "free"));
  faces.rigid_top = is_rigid;
  faces.rough_top = faces.rough_base = holder.choice(key::platens) == 1;
}

void check_coupled(Section& solver, const Problem& problem) {
  if (const std::string feature = beyond_coupled(problem); !feature.empty())
    solver.refuse(key::engine, fmt::format("cannot honour {}. Remove that, or use the column engine.", feature));
}

}  // namespace oedo
