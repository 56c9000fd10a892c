#include <fmt/core.h>

#include "formats/case/keys.hpp"
#include "formats/case/limits.hpp"
#include "formats/case/readers.hpp"
#include "solver/loading/extent.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

bool describes_fill(const Section& load) {
  return load.has(key::section) || load.has(key::load_height) || load.has(key::load_weight);
}

constexpr double usual_age = 30 * year;

std::string names_of(const std::vector<Load>& loads) {
  return either(transformed(loads, [](const Load& load) { return '"' + load.name + '"'; }));
}

/// Soil that is dug must leave some under it, at every borehole.
void check_depth(const Section& section, const Key& key, double depth, const Problem& problem) {
  const double height = heights_of(problem).low;
  if (depth >= height * (1 - 1e-6))
    section.refuse(
        key, fmt::format("must be above the base of the ground, at {}. Add the layers below.", format_length(height)));
}

void check_water(const Section& section, const Key& key, double floor, double table) {
  if (floor <= table + 1e-9) return;
  section.refuse(key,
                 fmt::format("digs to {0}, which is below the water table at {1}. To keep it dry, add water_table = "
                             "\"{0}\" to this stage. To let it fill with water, add flooded = true.",
                             format_length(floor), format_length(table)));
}

}  // namespace

LoadReader::LoadReader(Section& root, Problem& problem, std::optional<FillMaterial> material) : problem_(problem) {
  if (!root.has(key::load)) return;
  root.limit(key::load, most_loads);
  sections_ = root.sections(key::load, key::of_load);
  read_submerging(root);
  for (Section& section : sections_) read_load(section, material);
}

/// [fill] or [ground] has the last word, if it has any.
void LoadReader::read_submerging(Section& root) {
  bool is_stated = root.has(key::fill) || root.section(key::ground, key::of_ground).has(key::soil_submerging);
  if (!is_stated) problem_.submerging = std::ranges::any_of(sections_, describes_fill);
  for (Section& section : sections_) {
    if (!section.has(key::load_submerging)) continue;
    const bool submerging = section.flag(key::load_submerging);
    if (std::exchange(is_stated, true) && submerging != problem_.submerging)
      section.refuse(key::load_submerging,
                     "differs from that of the rest of the site. Give it once, for the whole site.");
    problem_.submerging = submerging;
  }
}

std::optional<std::size_t> LoadReader::find(const std::string& name) const {
  const auto found = std::ranges::find(problem_.loads, name, &Load::name);
  return found == problem_.loads.end() ? std::nullopt : std::optional<std::size_t>(found - problem_.loads.begin());
}

void LoadReader::read_load(Section& section, const std::optional<FillMaterial>& material) {
  Load load{.name = read_name(section, key::load_name, transformed(problem_.loads, &Load::name), key::load)};
  const Key* shape = section.one_of({&key::size, &key::radius, &key::corners, &key::between, &key::section, &key::on});
  if (shape == nullptr)
    section.refuse_section(
        "has no shape. Add a size, a radius, corners, between, a section, or on with another load's name.");
  const bool is_fill = describes_fill(section);
  load.kind = is_fill ? Load::Kind::fill
                      : (section.has(key::pit_depth) && shape != &key::on ? Load::Kind::pit : Load::Kind::pressure);
  std::optional<double> height;
  if (is_fill && shape != &key::section && (shape != &key::on || section.has(key::load_height)))
    height = section.number(key::load_height);
  if (shape != &key::on) load.footprint = read_shape(section, *shape, height);
  if (shape == &key::section) height = load.footprint.height;
  load.footprint.spread = section.has(key::load_spread) ? section.choice_as<Spread>(key::load_spread) : problem_.spread;
  if (load.footprint.spread == Spread::two_to_one && shape == &key::corners)
    section.refuse(*shape,
                   R"(is a polygon, for which there is no 2:1 rule. Give this load spread = "boussinesq", or a size.)");

  if (is_fill) {
    const bool has_own = !material || section.has(key::load_weight) || section.has(key::fill_wet_weight);
    load.material = has_own ? read_material(section, key::load_weight, key::fill_wet_weight, problem_) : *material;
    uses_material_ = uses_material_ || !has_own;
  }
  const Key& depth = load.kind == Load::Kind::pit ? key::pit_depth : key::load_depth;
  if (shape != &key::on)
    (load.kind == Load::Kind::pit ? load.floor : load.depth) = section.optional_number(depth).value_or(0);
  check_depth(section, depth, std::max(load.floor, load.depth), problem_);
  if (load.kind != Load::Kind::pit && section.flag(key::existing)) {
    load.existing =
        is_fill ? (height ? *height : section.number(key::load_height)) : section.number(key::existing_pressure);
    load.age = section.optional_number(key::existing_age).value_or(usual_age);
    if (!section.has(key::existing_age) && problem_.first_creeping_layer() != nullptr)
      section.note(key::existing, Note::info("age-assumed", {{"age", usual_age, Measure::time}}));
  } else if (section.has(key::existing_pressure)) {
    section.refuse(
        key::existing_pressure,
        fmt::format(
            R"(is for an existing load. Add existing = true, or place it in a stage, as in loads = {{ "{}" = "60 kPa" }}.)",
            load.name));
  }
  if (load.kind == Load::Kind::pit && section.has(key::load_slope))
    section.refuse(key::load_slope, "is for a fill. A pit has upright walls: give it its size at half its depth.");
  constexpr std::array kinds{"by a pressure, which has no height", "by this fill", "by a pit"};
  section.finish(
      shape == &key::on ? "by a load that takes its place from another" : kinds.at(static_cast<std::size_t>(load.kind)),
      {}, {&key::on});
  problem_.loads.push_back(std::move(load));
  heights_.push_back(height.value_or(NAN));
}

/// The index of the Fill is one past the loads.
std::size_t LoadReader::host_of(std::size_t load) {
  Section& section = sections_[load];
  const std::string name = section.text(key::on);
  const std::optional<std::size_t> host = find(name);
  if (!host && name == key::fill.name && problem_.fill) return problem_.loads.size();
  if (host && *host != load && problem_.loads[*host].kind != Load::Kind::pressure) return *host;
  std::vector<Load> hosts;
  for (std::size_t i = 0; i < problem_.loads.size(); ++i) {
    if (i != load && problem_.loads[i].kind != Load::Kind::pressure) hosts.push_back(problem_.loads[i]);
  }
  if (problem_.fill) hosts.push_back({.name = std::string(key::fill.name)});
  section.refuse(key::on, "names no fill or pit. " + (hosts.empty() ? "Give this load a shape."
                                                                    : fmt::format("Use {:.300}.", names_of(hosts))));
}

void LoadReader::read_stage(Section& section, Stage& stage) {
  stage.excavation = section.optional_number(key::excavation);
  if (!section.has(key::loads)) return;
  const auto key_of = [&](const std::string& name, std::string_view value) -> const Key& {
    const std::optional<std::size_t> load = find(name);
    if (!load) {
      section.refuse(key::loads, fmt::format(R"(names "{:.100}", but no load has that name. {:.300})", name,
                                             problem_.loads.empty() ? "Add a [[load]] with that name and a shape."
                                                                    : "Use " + names_of(problem_.loads) + "."));
    }
    const Load::Kind kind = problem_.loads[*load].kind;
    if (kind == Load::Kind::pressure && value.ends_with('%')) {
      section.refuse(key::loads,
                     fmt::format(R"(gives a share of "{}", which is a pressure. Give one, such as "60 kPa", or make )"
                                 "the load a fill, with a height and a unit_weight.",
                                 name));
    }
    if (kind == Load::Kind::fill && value.ends_with("Pa")) {
      section.refuse(key::loads,
                     fmt::format(R"(gives a pressure for "{0}", which is a fill. Give a share, such as "100 %". For a )"
                                 R"(pressure on its crest, add a [[load]] with on = "{0}".)",
                                 name));
    }
    if (kind == Load::Kind::pit && !value.empty() && !value.ends_with('%'))
      section.refuse(key::loads,
                     fmt::format(R"(digs "{}" by "100 %". Its depth is the excavation of its [[load]].)", name));
    if (kind == Load::Kind::pressure) return key::placed_pressure;
    return kind == Load::Kind::pit || value.empty() || value.ends_with('%') ? key::placed_share : key::placed_height;
  };
  for (const auto& [name, value, as] : section.named_numbers(key::loads, key_of)) {
    const std::size_t load = find(name).value();
    const Load::Kind kind = problem_.loads[load].kind;
    if (kind == Load::Kind::pit && value != 1) {
      section.refuse(key::loads,
                     fmt::format(R"(must dig "{0}" whole, by "100 %". To dig in steps, add a deeper pit within it. To )"
                                 R"(fill it again, add a [[load]] with on = "{0}" and a unit_weight.)",
                                 name));
    }
    if (kind == Load::Kind::fill && std::isnan(heights_[load])) {
      const std::size_t host = host_of(load);
      const bool is_in_pit = host < problem_.loads.size() && problem_.loads[host].kind == Load::Kind::pit;
      heights_[load] = is_in_pit ? problem_.loads[host].floor : sections_[load].number(key::load_height);
    }
    const double amount = kind == Load::Kind::fill && as == &key::placed_share ? value * heights_[load] : value;
    if (kind == Load::Kind::fill && amount > heights_[load] * (1 + 1e-9)) {
      section.refuse(key::loads, fmt::format(R"(takes "{}" above its whole height of {}. Make that load higher.)", name,
                                             format_length(heights_[load])));
    }
    stage.loads.push_back({load, kind == Load::Kind::fill ? std::min(amount, heights_[load]) : amount});
  }
}

/// It has the outline that its host has when it is first placed.
void LoadReader::put_on_host(std::size_t load) {
  const Section& section = sections_[load];
  const std::size_t host = host_of(load);
  const bool is_on_fill = host == problem_.loads.size();
  const double amount = is_on_fill ? fill_ : amounts_[host];
  if (amount == 0 || (!is_on_fill && !is_placed_[host]))
    section.refuse(key::on, "is not yet in place when this load is. Place that first, or in the same stage.");
  const Load under = is_on_fill ? Load{Load::Kind::fill, "", problem_.fill->footprint} : problem_.loads[host];
  const std::optional<Footprint> crest = under.footprint.crest_at(under.kind == Load::Kind::pit ? 0 : amount);
  if (!crest)
    section.refuse(key::on, "has no level crest when this load is placed. Give this load a shape, such as between.");
  Load& own = problem_.loads[load];
  const Spread spread = section.has(key::load_spread) ? own.footprint.spread : crest->spread;
  if (spread == Spread::two_to_one && crest->shape == Footprint::Shape::polygon)
    section.refuse(key::load_spread, "has no rule for a polygon. Remove it.");
  own.footprint = *crest;
  own.footprint.spread = spread;
  own.depth =
      under.kind == Load::Kind::pit ? under.floor : std::max((is_on_fill ? wide_floor_ : under.depth) - amount, 0.0);
  if (own.kind != Load::Kind::fill) return;
  for (auto& [x, thickness] : own.footprint.section) thickness *= heights_[load];
  own.footprint.height = heights_[load];
}

void LoadReader::dig_wide(const Section& section, const Stage& stage) {
  const double floor = *stage.excavation;
  check_depth(section, key::excavation, floor, problem_);
  if (floor < wide_floor_) {
    section.refuse(key::excavation,
                   fmt::format("is above the floor at {} that was dug before. To fill it again, give a fill.",
                               format_length(wide_floor_)));
  }
  if (floor == wide_floor_) return;
  if (problem_.grows())
    section.refuse(key::excavation, "cannot dig ground that stage.deposit lays. Remove one of them.");
  if (fill_ > 0)
    section.refuse(key::excavation, R"(digs under the fill. Take that off first, in a stage with fill = "0 m".)");
  for (std::size_t i = 0; i < amounts_.size(); ++i) {
    const Load& load = problem_.loads[i];
    if (amounts_[i] == 0 || load.depth >= floor) continue;
    section.refuse(key::excavation,
                   fmt::format(R"(digs soil that "{}" {} in an earlier stage.)", load.name,
                               load.kind == Load::Kind::pit ? "has dug already. Dig the wide area before that pit,"
                                                            : "stands on. Bring that load to zero"));
  }
  wide_floor_ = floor;
}

/// A pit within another starts from the floor of that.
void LoadReader::dig_pit(const Section& section, std::size_t pit) {
  Load& own = problem_.loads[pit];
  own.depth = wide_floor_;
  for (std::size_t i = 0; i < amounts_.size(); ++i) {
    const Load& other = problem_.loads[i];
    if (i == pit || other.kind != Load::Kind::pit || !is_placed_[i]) continue;
    const Overlap overlap = overlap_of(own.footprint, other.footprint);
    if (overlap == Overlap::within) own.depth = std::max(own.depth, other.floor);
    if (overlap != Overlap::partly) continue;
    section.refuse(key::loads,
                   fmt::format(R"(digs "{}", which has soil in common with "{}". Let a later pit lie beside an )"
                               "earlier one, or wholly within it.",
                               own.name, other.name));
  }
  if (own.floor > own.depth) return;
  sections_[pit].refuse(key::pit_depth,
                        fmt::format("must be below the floor at {} that it is dug from. Depths count from "
                                    "the first ground surface.",
                                    format_length(own.depth)));
}

/// Of the hole at a place, with its floor at this depth, once the fill that stands in it is allowed for.
double LoadReader::open_depth(PlanPoint place, double floor) const {
  double filled = fill_ > 0 && floor <= wide_floor_ ? std::min(fill_, problem_.fill->footprint.thickness_at(place)) : 0;
  for (std::size_t i = 0; i < amounts_.size(); ++i) {
    const Load& load = problem_.loads[i];
    if (is_placed_[i] && load.kind == Load::Kind::fill && load.depth > 0 && load.depth <= floor)
      filled += std::min(amounts_[i], load.footprint.thickness_at(place));
  }
  return std::max(floor - filled, 0.0);
}

/// A load stands on the floor of the excavation that it is in, or on the fill that has replaced the soil there.
void LoadReader::place(std::size_t load) {
  floors_when_placed_[load] = wide_floor_;
  if (sections_[load].has(key::on)) return put_on_host(load);
  Load& own = problem_.loads[load];
  double floor = wide_floor_;
  for (std::size_t i = 0; i < amounts_.size() && !sections_[load].has(key::load_depth); ++i) {
    const Load& pit = problem_.loads[i];
    if (is_placed_[i] && pit.floor > floor && overlap_of(own.footprint, pit.footprint) == Overlap::within)
      floor = pit.floor;
  }
  own.depth = std::max(own.depth, open_depth(own.footprint.inner_places().front(), floor));
}

/// Doubts a load that would have to bridge a pit, and refuses one that comes back after its ground has been dug away.
void LoadReader::check_support(const Section& stage) {
  constexpr double slight_gap = 0.1;
  const std::vector<Load>& loads = problem_.loads;
  for (std::size_t i = 0; i < loads.size(); ++i) {
    if (amounts_[i] == 0 || loads[i].kind == Load::Kind::pit) continue;
    if (floors_when_placed_[i] < wide_floor_ && loads[i].depth < wide_floor_) {
      stage.refuse(key::loads,
                   fmt::format(R"(places "{}" again, on ground that has since been dug. Add a new [[load]] for that.)",
                               loads[i].name));
    }
    for (std::size_t pit = 0; pit < loads.size(); ++pit) {
      if (!is_placed_[pit] || loads[pit].floor <= loads[i].depth + slight_gap ||
          open_depth(loads[pit].footprint.inner_places().front(), loads[pit].floor) <= loads[i].depth + slight_gap ||
          overlap_of(loads[i].footprint, loads[pit].footprint) == Overlap::apart)
        continue;
      sections_[i].note(
          key::load_name,
          Note::warning("load-over-open-pit", {{"pit", loads[pit].name}, {"depth", loads[i].depth, Measure::length}}));
    }
  }
}

void LoadReader::finish(const std::vector<Section*>& stages) {
  const std::vector<Load>& loads = problem_.loads;
  amounts_ = transformed(loads, &Load::existing);
  is_placed_.assign(loads.size(), false);
  floors_when_placed_.assign(loads.size(), 0);
  // Pits come first, from the shallowest, and a load comes after the one that it is on.
  const auto place_new = [&](const Section* stage) {
    std::vector<std::size_t> order = indices_below(loads.size());
    std::erase_if(order, [&](std::size_t i) { return is_placed_[i] || amounts_[i] == 0; });
    std::ranges::stable_sort(order, {}, [&](std::size_t i) {
      return std::tuple(loads[i].kind != Load::Kind::pit, loads[i].floor, sections_[i].has(key::on),
                        loads[i].kind != Load::Kind::fill);
    });
    double floor = 0;
    for (const std::size_t i : order) {
      loads[i].kind == Load::Kind::pit ? dig_pit(*stage, i) : place(i);
      is_placed_[i] = true;
      floor = std::max(floor, loads[i].floor);
    }
    return floor;
  };
  place_new(nullptr);
  double table = problem_.water_table;
  for (std::size_t i = 0; i < stages.size(); ++i) {
    const Stage& stage = problem_.stages[i];
    Section& section = *stages[i];
    table = stage.water_table.value_or(table);
    const double before = wide_floor_;
    if (stage.excavation) dig_wide(section, stage);
    if (stage.lift) fill_ = stage.lift->height + (stage.lift->to_level ? wide_floor_ : 0);
    for (const auto& [load, amount] : stage.loads) amounts_[load] = amount;
    const double pit_floor = stage.loads.empty() ? 0 : place_new(&section);
    if (!stage.loads.empty()) check_support(section);
    if (section.flag(key::flooded)) continue;
    if (wide_floor_ > before) check_water(section, key::excavation, wide_floor_, table);
    if (pit_floor > 0) check_water(section, key::loads, pit_floor, table);
  }
  for (std::size_t i = 0; i < loads.size(); ++i) {
    const auto names_it = [&](const Stage& stage) { return std::ranges::count(stage.loads, i, &Placement::load) > 0; };
    if (is_placed_[i]) continue;
    if (std::ranges::none_of(problem_.stages, names_it)) {
      sections_[i].refuse_section(
          fmt::format(R"(is in no stage. Add loads = {{ "{}" = "{}" }} to a stage{}, or remove it.)", loads[i].name,
                      loads[i].kind == Load::Kind::pressure ? "60 kPa" : "100 %",
                      loads[i].kind == Load::Kind::pit ? "" : ", add existing = true if the ground has long borne it"));
    }
    // It is never more than zero, as in the first case of a sweep.
    if (sections_[i].has(key::on)) host_of(i);
  }
  find_heaviest_load(problem_);
}

}  // namespace oedo
