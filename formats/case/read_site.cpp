#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "solver/groundwater.hpp"
#include "solver/initial_state.hpp"
#include "solver/loading/extent.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// None, one value, or those at the top and the bottom.
std::vector<double> read_ends(Section& section, const Key& key) {
  std::vector<double> ends = section.has(key) ? section.numbers(key) : std::vector<double>();
  if (ends.size() > 2) section.refuse(key, "takes one value, or two for the top and the bottom.");
  return ends;
}

void read_initial_excess(Section& section, Layer& layer) {
  InitialExcessPressure& initial_excess = layer.initial_excess;
  initial_excess.slurry = section.flag(key::slurry);
  if (layer.preconsolidation.kind == Preconsolidation::Kind::ratio && layer.preconsolidation.value < 1) {
    initial_excess.share = 1 - std::exchange(layer.preconsolidation.value, 1);
    if (initial_excess.slurry || section.has(key::excess_pressure))
      section.refuse(key::layer_ocr, "says how much the water carries, as slurry and excess_pressure do. Set OCR = 1.");
  }
  if (const std::vector<double> ends = read_ends(section, key::excess_pressure); !ends.empty()) {
    if (initial_excess.slurry)
      section.refuse(key::excess_pressure, "cannot stand with slurry = true. Remove one of them.");
    initial_excess.pressure = {ends.front(), ends.back()};
  }
  if (layer.drained && initial_excess.any())
    section.refuse(key::drained,
                   "cannot be true of a layer whose water carries some of its weight. Remove one or the other.");
}

std::size_t drained_layer_named(const Section& section, const std::string& name, const Problem& problem) {
  std::vector<std::string> known;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    const Layer& layer = problem.layers[i];
    if (layer.drained && !layer.name.empty()) known.push_back(layer.name);
    if (layer.name != name || name.empty()) continue;
    if (layer.drained) return i;
    section.refuse(key::heads, fmt::format("names layer.{}, which is not drained and so has no head of its own. Add "
                                           "drained = true to it, or change the water_table.",
                                           i + 1));
  }
  section.refuse(key::heads,
                 fmt::format(R"(names "{:.100}", but no layer has that name. {})", name,
                             known.empty() ? "Give a drained layer that name." : "Use " + either(known) + "."));
}

void read_deposit(Section& section, const Problem& problem, Stage& stage) {
  const Layer& top = problem.layers.front();
  if (!top.initial_excess.slurry)
    section.refuse(key::deposit, "lays the top layer, which must have slurry = true. Add that.");
  if (top.creep) {
    section.refuse(key::deposit,
                   R"(cannot lay a soil that creeps, since its parts differ in age. Use a model such as "power".)");
  }
  if (!problem.top_drains() || problem.water_table > 0)
    section.refuse(key::deposit, "is laid under water. Open the top face, and put the water_table at 0 m or above.");
  double before = 0;
  for (const Stage& earlier : problem.stages) before = earlier.deposit.value_or(before);
  if (*stage.deposit > top.thickness * (1 + 1e-9) || *stage.deposit < before) {
    section.refuse(key::deposit, fmt::format("must be from the {} laid before to the layer's thickness of {}.",
                                             format_length(before), format_length(top.thickness)));
  }
  if (*stage.deposit > top.thickness * (1 - 1e-9)) stage.deposit = top.thickness;
}

/// The greatest thickness or level of any stage.
double greatest_lift(const Problem& problem) {
  double greatest = 0;
  double floor = 0;
  for (const Stage& stage : problem.stages) {
    floor = stage.excavation.value_or(floor);
    if (stage.lift) greatest = std::max(greatest, stage.lift->height + (stage.lift->to_level ? floor : 0));
  }
  return greatest;
}

void read_footprint(Section& fill, const Problem& problem, Footprint& footprint) {
  const double height = greatest_lift(problem);
  const Key* base = fill.one_of({&key::base_width, &key::base_radius});
  const Key* slope = fill.one_of({&key::side_slope, &key::crest_width});
  if (base == nullptr) return;
  if (slope == nullptr)
    fill.refuse(*base, "needs a side_slope, which is 0 for a wall, or a crest_width. Add one of them.");
  fill.default_to(key::spread, split(key::spread.choices, '|').at(static_cast<std::size_t>(problem.spread)));
  const bool round = base == &key::base_radius;
  footprint = {round ? Footprint::Shape::circle : Footprint::Shape::strip, fill.choice_as<Spread>(key::spread),
               fill.number(*base) / (round ? 1 : 2), 0, height};
  if (slope == &key::crest_width) {
    const double run = footprint.half_width - fill.number(key::crest_width) / 2;
    if (run < 0)
      fill.refuse(key::crest_width, fmt::format("is wider than {}. Narrow it, or widen that.", fill.quote(*base)));
    footprint.side_slope = height > 0 ? run / height : 0;
    return;
  }
  footprint.side_slope = fill.number(key::side_slope);
  if (footprint.side_slope * height > footprint.half_width * (1 + 1e-9)) {
    fill.refuse(
        key::side_slope,
        fmt::format("brings the sides together at a height of {}, but the stages go to {}. Make {} at least {} "
                    "more than {}the crest, steepen the sides, or place less.",
                    format_length(footprint.half_width / footprint.side_slope), format_length(height), base->name,
                    format_length(footprint.side_slope * height * (round ? 1 : 2)), round ? "half " : ""));
  }
}

/// Nothing but more deposit may come on top of one that is not yet whole.
void check_growth(Section& section, const Stage& stage, double laid, const Problem& problem) {
  const bool loads =
      stage.control != Control::hold || stage.lift || stage.vacuum > 0 || stage.water_table || !stage.loads.empty();
  if (loads && laid < problem.layers.front().thickness) {
    section.refuse_section(
        "loads or drains the top layer before all of it has been laid. Bring deposit to its thickness first.");
  }
}

/// The fill is counted dry and wide, so that only what is certain is refused. The solver finds the rest.
void check_uplift(Section& section, const Stage& stage, const Groundwater& water, double load, const Problem& problem,
                  const InitialState& initial) {
  for (const HeadChange& change : stage.heads) {
    const double top = initial.top(change.layer);
    const InitialPoint start = initial.at(change.layer, top);
    const double lowering = std::max(std::min(water.table, top) - std::min(problem.water_table, top), 0.0);
    const double spare = start.stress - start.stress_supplement + start.pressure + load + water.unit_weight * lowering -
                         water.pressure(water, 0, change.layer, top);
    if (spare >= 0 || change.layer == 0) continue;
    section.refuse(key::heads,
                   fmt::format("would lift the ground off layer.{}, whose water would press harder than all "
                               "that lies on it. Lower that head by at least {}, or place fill first.",
                               change.layer + 1, format_length(-spare / water.unit_weight)));
  }
}

/// Without a zone of their own, the drains lie under the new fills, or else under the other new loads. Under a wide
/// load that is everywhere.
std::vector<Footprint> usual_drain_zones(const Problem& problem) {
  const auto under = [&](bool fills) {
    std::vector<Footprint> zones;
    for (const Load& load : problem.loads) {
      if (load.existing == 0 && (load.kind == Load::Kind::fill) == fills) zones.push_back(load.footprint);
    }
    return zones;
  };
  const auto is_wide = [&](const Stage& stage) {
    return (stage.control == Control::stress && stage.value > problem.initial_stress) || stage.lift;
  };
  if (problem.has_finite_fill()) return concatenated(under(true), {problem.fill->footprint});
  if (std::ranges::any_of(problem.stages, is_wide)) return {};
  return under(!under(true).empty());
}

}  // namespace

FillMaterial read_material(Section& section, const Key& dry, const Key& wet, const Problem& problem) {
  const double weight = section.number(dry);
  const FillMaterial material{weight, section.optional_number(wet).value_or(weight)};
  if (material.saturated_unit_weight < problem.water_unit_weight && problem.submerging)
    section.note(section.has(wet) ? wet : dry, (section.has(wet) ? Note::info : Note::warning)("fill-floats", {}));
  return material;
}

void finish_ground(Section& ground, Problem& problem) {
  problem.plan.drain = problem.drain;
  if (problem.plan.drain_zones.empty()) {
    problem.plan.drain_zones = usual_drain_zones(problem);
    if (problem.drain && !problem.loads.empty() && !problem.plan.drain_zones.empty())
      ground.note(key::drainage, Note::info("drains-under-loads"));
  } else {
    const Footprint& zone = problem.plan.drain_zones.front();
    const auto misses = [&](const Footprint& one) { return overlap_of(one, zone) == Overlap::apart; };
    const std::vector<Footprint> loaded = usual_drain_zones(problem);
    if (!loaded.empty() && std::ranges::all_of(loaded, misses) &&
        std::ranges::all_of(problem.loads, misses, &Load::footprint))
      ground.note(key::drainage, Note::warning("drains-beside-loads"));
  }
  const Key* limit = ground.one_of({&key::influence_depth, &key::influence_ratio});
  if (limit == nullptr) return;
  const bool places_fill =
      std::ranges::any_of(problem.stages, [](const Stage& stage) { return stage.lift.has_value(); });
  if (!places_fill && problem.loads.empty() && !problem.is_dug())
    ground.refuse(*limit, "acts on a [fill], a [[load]] or an excavation, and the case has none. Remove it.");
  const double value = ground.number(*limit);
  const double depth = limit == &key::influence_depth ? value : depth_of_influence(problem, value);
  if (depth == 0) ground.refuse(*limit, "is more than the loads add at any depth. Lower it, or remove it.");
  if (depth >= heights_of(problem).high) return;
  problem.influence_depth = depth;
  ground.note(*limit, Note::info("depth-of-influence", {{"depth", depth, Measure::length}}));
}

void read_layer_in_site(Section& section, const Problem& problem, Layer& layer) {
  layer.strength = {read_ends(section, key::strength_ratio), read_ends(section, key::strength_exponent),
                    read_ends(section, key::undrained_strength)};
  if (section.has(key::layer_name))
    layer.name = read_name(section, key::layer_name, transformed(problem.layers, &Layer::name), key::layer);
  layer.drained = section.flag(key::drained);
  if (section.has(key::head) && !layer.drained) {
    section.refuse(key::head,
                   "is for a drained layer. Add drained = true, or give an excess_pressure that is to drain away.");
  }
  layer.head = section.optional_number(key::head).value_or(0);
  read_initial_excess(section, layer);
  if (!section.has(key::moist_unit_weight)) return;
  if (layer.weight.kind != Weight::Kind::unit_weight)
    section.refuse(key::moist_unit_weight, "goes with unit_weight, not with specific_gravity. Change one of them.");
  layer.weight.moist = section.number(key::moist_unit_weight);
  if (*layer.weight.moist > layer.weight.value)
    section.note(key::moist_unit_weight, Note::warning("moist-above-saturated"));
  if (*layer.weight.moist < layer.weight.value - problem.water_unit_weight) {
    section.refuse(key::moist_unit_weight,
                   "is below the buoyant unit weight, which even a dry soil exceeds. Check it, and unit_weight.");
  }
}

SiteReader::SiteReader(Section& root, Case& result) : result_(result) {
  if (root.has(key::fill)) {
    fill_.emplace(root.section(key::fill, key::of_fill));
    if (result.problem.engine == Engine::coupled) fill_->default_to(key::submerging, "false");
    result.problem.fill.emplace();
    result.problem.submerging = fill_->flag(key::submerging);
    material_ = read_material(*fill_, key::fill_weight, key::fill_wet_weight, result.problem);
  }
  loads_.emplace(root, result.problem, material_);
}

std::vector<Stage> SiteReader::read_lifts(Section& section, const Key& key, const Stage& step) {
  const Problem& problem = result_.problem;
  if (!result_.is_ground) section.refuse(key, "is for a [ground]. Load a [specimen] with a stress.");
  std::vector<Stage> stages;
  if (&key == &key::deposit) {
    stages.emplace_back(step).deposit = section.number(key);
    read_deposit(section, problem, stages.back());
    return stages;
  }
  if (!fill_)
    section.refuse(key, R"(needs the fill's weight. Add a [fill] table, with unit_weight = "19 kN/m3", say.)");
  FillMaterial material = material_.value();
  if (section.has(key::lift_weight) || section.has(key::lift_wet_weight))
    material = read_material(section, key::lift_weight, key::lift_wet_weight, problem);
  for (const double height : section.numbers(key))
    stages.emplace_back(step).lift = {height, &key == &key::level, material};
  return stages;
}

void SiteReader::read_changes(Section& section, Stage& stage) {
  const Problem& problem = result_.problem;
  for (const Key* key : {&key::new_water_table, &key::heads, &key::loads, &key::excavation}) {
    if (section.has(*key) && !result_.is_ground) section.refuse(*key, "is for a [ground]. Remove it.");
  }
  stage.water_table = section.optional_number(key::new_water_table);
  loads_->read_stage(section, stage);
  if (stage.excavation || !stage.loads.empty()) section.flag(key::flooded);
  if (!section.has(key::heads)) return;
  for (const auto& [name, rise, as] : section.named_numbers(key::heads))
    stage.heads.push_back({drained_layer_named(section, name, problem), rise});
}

void SiteReader::finish(std::vector<Section>& sections) {
  Problem& problem = result_.problem;
  if (std::ranges::any_of(problem.stages, [](const Stage& stage) { return stage.lift.has_value(); })) {
    read_footprint(*fill_, problem, problem.fill->footprint);
    fill_->finish("without a base_width or a base_radius, for the fill is then wide");
  } else if (loads_->uses_material()) {
    fill_->finish("unless a stage places [fill], by fill or level");
    problem.fill.reset();
  } else if (fill_) {
    fill_->refuse_section(
        R"(is never placed. Give a stage fill = "2 m" or level = "1.5 m" in place of its stress, or remove [fill].)");
  }
  loads_->finish(transformed(result_.stage_tables, [&](std::size_t table) { return &sections[table]; }));
  if (!problem.is_site()) return;

  const InitialState initial(problem);
  Groundwater water(problem);
  double laid = problem.grows() ? 0 : infinity;
  double wide = 0;
  double fill = 0;
  double heaviest = 0;
  std::optional<Lift> last_lift;
  for (std::size_t i = 0; i < problem.stages.size(); ++i) {
    const Stage& stage = problem.stages[i];
    Section& section = sections[result_.stage_tables[i]];
    if (!stage.is_load_step()) {
      section.refuse_section(
          "drives the load, which a site with fill, drained layers, changing water or ground that is not at rest "
          "cannot do. Give a stress, a fill or a level, with a ramp.");
    }
    check_growth(section, stage, laid, problem);
    laid = stage.deposit.value_or(laid);
    if (stage.control == Control::stress) wide = stage.value - problem.initial_stress;
    if (stage.control == Control::stress && fill > 0)
      section.note(key::stress, (wide > 0 ? Note::info : Note::warning)("stress-beside-fill", {}));
    if (i > 0) doubt_stage(section, stage, problem.stages[i - 1], last_lift);
    if (stage.lift) {
      last_lift = stage.lift;
      fill = stage.lift->height + (stage.lift->to_level ? problem.height() : 0);
      heaviest = std::max(heaviest, stage.lift->material.unit_weight);
    }
    if (!stage.water_table && stage.heads.empty()) continue;
    water = water.after(problem, stage);
    check_uplift(section, stage, water, wide + heaviest * fill + problem.plan.heaviest_load, problem, initial);
  }
}

}  // namespace oedo
