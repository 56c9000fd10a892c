#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/case/keys.hpp"
#include "formats/case/limits.hpp"
#include "formats/case/readers.hpp"
#include "formats/units.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// The state between stages, as far as it can be told without solving.
struct Foresight {
  std::optional<double> stress;
  std::optional<double> strain;
  bool loaded = false;  ///< Some earlier stage may have left an excess pressure.
};

std::string kilopascals(double stress) {
  return format_quantity(stress, dimension::stress);
}

/// The mean strain at which no voids are left.
double porosity(const Problem& problem) {
  double voids = 0;
  for (const Layer& layer : problem.layers) {
    voids += layer.thickness *
             (layer.void_ratio_source == VoidRatioSource::uniform ? layer.void_ratio / (1 + layer.void_ratio) : 1);
  }
  return voids / problem.height();
}

void refuse_zero_stress(const Section& section, const Key& key, double stress, const Problem& problem) {
  if (stress == 0 && problem.initial_stress > 0 && problem.layers.front().compression->traits().needs_stress()) {
    section.refuse(
        key,
        R"(goes to zero stress, where a logarithmic law swells without end. Keep a seating load, such as "1 kPa", or use a model with a stress_offset.)");
  }
}

void check_until_stress(const Section& until, const Stage& stage, const Foresight& before) {
  const auto never = [&](const std::string& why) { until.refuse(key::until_stress, "can never be met: " + why); };
  const double target = *stage.until.stress;
  if (stage.is_load_step()) {
    if (stage.ramp == 0 || stage.control == Control::hold)
      never(stage.changes_site()
                ? "this stage sets no stress. End on a duration, a strain or a consolidation."
                : "this stage keeps its stress constant. Use it with a strain_rate or a ramp, or end on a duration.");
    const double start = before.stress.value_or(target);
    if ((target - start) * (stage.value - target) < 0) {
      never(fmt::format("the ramp runs from {} to {}. Choose a stress between them.", kilopascals(start),
                        kilopascals(stage.value)));
    }
  } else if (before.stress) {
    // Earlier loading leaves pressure and creep, which can at first carry the stress against a new, slower control.
    const bool only_one_way = !before.loaded || stage.control == Control::stress_rate;
    const bool wrong_way = stage.value == 0 ? target > *before.stress : (target - *before.stress) * stage.value < 0;
    if (target == *before.stress)
      never(fmt::format("the stage starts at {}. Choose another stress.", kilopascals(target)));
    if (wrong_way && only_one_way) {
      never(
          fmt::format("the stage starts at {} and its loading does not {} the stress. Change the stress, or the sign "
                      "of the loading.",
                      kilopascals(*before.stress), target > *before.stress ? "raise" : "lower"));
    }
  }
}

void check_until_strain(const Section& until, const Stage& stage, const Foresight& before, const Problem& problem) {
  const auto never = [&](const std::string& why) { until.refuse(key::until_strain, "can never be met: " + why); };
  const double target = *stage.until.strain;
  if (target >= porosity(problem)) {
    never(fmt::format("no voids are left at a strain of {} %. Choose a smaller one.",
                      format_number(100 * porosity(problem))));
  }
  if (stage.control != Control::strain_rate || problem.compliance > 0) return;
  if (stage.value == 0) never("the strain rate is zero. End on a duration or a stress.");
  if (before.strain && (target - *before.strain) * stage.value <= 0) {
    never(fmt::format(
        "the stage starts at a strain of {} % and moves away from it. Strain counts from the start of the run.",
        format_number(100 * *before.strain)));
  }
}

void check_until_consolidation(const Section& until, const Key& key, const Stage& stage, const Foresight& before) {
  if (!stage.is_load_step()) {
    until.refuse(
        key,
        "can never be met: only a load step has a degree of consolidation. End on a stress, a strain or a duration.");
  }
  if (!before.loaded && stage.vacuum == 0 && !stage.changes_site() &&
      (stage.control == Control::hold || stage.value == before.stress)) {
    until.refuse(
        key,
        "can never be met: the stage stays at the initial stress. Change or remove that stress, or end on a duration.");
  }
}

Foresight foresee(const Stage& stage, const Foresight& before, const Problem& problem) {
  const Until& until = stage.until;
  const int ends = (std::isfinite(stage.duration) ? 1 : 0) + (until.stress ? 1 : 0) + (until.strain ? 1 : 0) +
                   (until.any_degree() ? 1 : 0);
  Foresight after{.stress = std::nullopt, .strain = std::nullopt, .loaded = true};
  if (stage.control == Control::hold) after.stress = before.stress;
  if (stage.control == Control::stress && (stage.ramp == 0 || !until.any())) after.stress = stage.value;
  if (ends == 1 && until.stress) after.stress = until.stress;
  if (ends == 1 && until.strain) after.strain = until.strain;
  if (stage.control == Control::strain_rate && !until.any() && before.strain && problem.compliance == 0) {
    after.strain = *before.strain + stage.value * stage.duration;
  }
  return after;
}

bool pierces_a_buried_bed(const Problem& problem) {
  double top = 0;
  bool buried = false;
  for (const Layer& layer : problem.layers) {
    if (layer.drained && buried && top < problem.drain->length * (1 - 1e-9)) return true;
    buried = buried || !layer.drained;
    top += layer.thickness;
  }
  return false;
}

double read_vacuum(Section& section, const Problem& problem) {
  const double vacuum = section.optional_number(key::vacuum).value_or(0);
  if (vacuum > 0 && !problem.drain && !problem.top_drains()) {
    section.refuse(key::vacuum, "has no way into the soil. Add a [drain], or open the top face.");
  }
  if (vacuum == 0 || !problem.drain) return vacuum;
  if (problem.bottom_drains() && problem.drain->length == infinity) {
    section.note(key::vacuum, Note::warning(problem.well_resistance() ? "vacuum-leaks" : "vacuum-at-open-base"));
  } else if (!problem.well_resistance() && pierces_a_buried_bed(problem)) {
    section.note(key::vacuum, Note::warning("vacuum-in-drained-layer"));
  }
  return vacuum;
}

/// One stage, or one for each stress of a list. Their ends are still to be read.
std::vector<Stage> read_controls(Section& section, SiteReader& site, const Problem& problem) {
  constexpr std::array<std::pair<const Key*, Control>, 4> continuous{{{&key::strain_rate, Control::strain_rate},
                                                                      {&key::stress_rate, Control::stress_rate},
                                                                      {&key::base_pressure, Control::base_pressure},
                                                                      {&key::pressure_ratio, Control::pressure_ratio}}};
  const bool changes_site = section.has(key::new_water_table) || section.has(key::heads) || section.has(key::loads) ||
                            section.has(key::excavation);
  const Key* given = section.one_of({&key::stress, &key::strain_rate, &key::stress_rate, &key::base_pressure,
                                     &key::pressure_ratio, &key::fill_thickness, &key::level, &key::deposit});
  if (given == nullptr && changes_site) {
    section.default_to(key::stress, "hold");
    given = &key::stress;
  }
  if (given == nullptr) {
    section.refuse_section(
        R"(has no loading. Add stress = "200 kPa" or strain_rate = "1 %/h", say, or stress = "hold" to keep the load.)");
  }
  for (const auto& [key, control] : continuous) {
    if (given != key) continue;
    const double value = section.number(*key);
    if (value == 0 && control != Control::strain_rate)
      section.refuse(*key, R"(must not be zero. To keep the load, write stress = "hold".)");
    return {{.control = control, .value = value}};
  }

  Stage step{.vacuum = read_vacuum(section, problem), .ramp = section.optional_number(key::ramp).value_or(0)};
  site.read_changes(section, step);
  if (given != &key::stress || section.is_word(key::stress, "hold")) {
    step.control = Control::hold;
    return given == &key::stress ? std::vector{step} : site.read_lifts(section, *given, step);
  }
  std::vector<Stage> stages;
  for (const double stress : section.numbers(key::stress)) {
    refuse_zero_stress(section, key::stress, stress + step.vacuum, problem);
    stages.emplace_back(step).value = stress;
  }
  return stages;
}

void read_until_overall(Section& until, Stage& stage, const Foresight& before, const Problem& problem) {
  stage.until.by_pressure = until.optional_number(key::until_overall);
  stage.until.by_settlement = until.optional_number(key::until_by_settlement);
  if (!stage.until.by_pressure && !stage.until.by_settlement) return;
  const Key& given = stage.until.by_pressure ? key::until_overall : key::until_by_settlement;
  if (!problem.is_ground()) until.refuse(given, "is for a [ground]. For a [specimen], use consolidation.");
  if (stage.vacuum > 0 && problem.bottom_drains() && !problem.has_drained_layer()) {
    until.refuse(given,
                 "is not known under a vacuum that leaks through the open base. End the ground on a drained layer, or "
                 "seal its base.");
  }
  check_until_consolidation(until, given, stage, before);
  if (!until.has(key::until_layer)) return;
  stage.until.layer = layer_named(until, key::until_layer, until.text(key::until_layer), problem);
  if (problem.engine == Engine::column && problem.tracked_layers() == 0)
    until.refuse(key::until_layer, "needs a ground of named layers, where there are so many. Name that layer.");
}

void read_until(Section until, Stage& stage, const Foresight& before, const Problem& problem) {
  stage.until = {until.optional_number(key::until_stress), until.optional_number(key::until_strain),
                 until.optional_number(key::until_consolidation)};
  read_until_overall(until, stage, before, problem);
  until.finish("without overall_consolidation or consolidation_by_settlement");
  if (!stage.until.any()) until.refuse_section("is empty. Give a stress, a strain or a consolidation, or remove it.");
  if (stage.until.stress) {
    refuse_zero_stress(until, key::until_stress, *stage.until.stress, problem);
    check_until_stress(until, stage, before);
  }
  if (stage.until.strain) check_until_strain(until, stage, before, problem);
  if (stage.until.consolidation) check_until_consolidation(until, key::until_consolidation, stage, before);
}

}  // namespace

void read_stages(Section& root, Case& result) {
  Problem& problem = result.problem;
  Foresight state{.stress = problem.initial_stress, .strain = 0, .loaded = !problem.starts_at_rest()};
  SiteReader site(root, result);

  root.limit(key::stage, most_stages);
  std::vector<Section> sections = root.sections(key::stage, key::of_stage);
  for (Section& section : sections) {
    for (const Key* list : {&key::stress, &key::fill_thickness, &key::level}) section.limit(*list, most_stages);
    for (Stage& stage : read_controls(section, site, problem)) {
      result.stage_tables.push_back(static_cast<std::size_t>(&section - sections.data()));
      if (!section.has(key::duration) && !section.has(key::until)) {
        section.refuse_section(R"(has no end. Add duration = "24 h", say, or until = { stress = "800 kPa" }.)");
      }
      stage.duration = section.optional_number(key::duration).value_or(infinity);
      if (stage.ramp > stage.duration * (1 + 1e-12)) {
        section.refuse(key::ramp, fmt::format("is longer than {}, which includes the ramp. Lengthen that.",
                                              section.quote(key::duration)));
      }
      if (stage.ramp > stage.duration * (1 - 1e-12)) stage.ramp = stage.duration;
      if (section.has(key::until)) read_until(section.section(key::until, key::of_until), stage, state, problem);
      result.end_conditions.push_back(stage.until.any() ? section.cite(key::until) : "");
      problem.stages.push_back(stage);
      state = foresee(stage, state, problem);
    }
    section.finish(section.has(key::lift_weight) || section.has(key::lift_wet_weight)
                       ? "unless the stage has a fill or a level"
                       : (section.unread(key::flooded) ? "unless the stage digs" : "unless the stage has a stress"));
    if (problem.stages.size() > most_stages)
      section.refuse_section(fmt::format("brings the stages to {}, and there may be at most {}. Use fewer.",
                                         problem.stages.size(), most_stages));
    if (problem.stages.size() * problem.layers.size() > most_layer_stages)
      section.refuse_section(
          fmt::format("brings layers times stages past {}. Use fewer of either.", most_layer_stages));
  }
  site.finish(sections);
}

}  // namespace oedo
