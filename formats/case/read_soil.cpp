#include <fmt/core.h>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "formats/units.hpp"
#include "models/gradual_yield.hpp"
#include "models/permeability_sample.hpp"
#include "solver/limits.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

template <class Entry>
KeyList with_keys_of(KeyList own, const std::vector<Entry>& laws) {
  for (const Entry& law : laws) own.insert(own.end(), law.keys.begin(), law.keys.end());
  return own;
}

template <class Entry>
const Entry& choose_law(Section& section, const Key& key, const std::vector<Entry>& laws) {
  return laws[section.choice(key, names_of_laws(laws))];
}

const KeyList preconsolidation_keys{&key::preconsolidation, &key::ocr, &key::pop};

Preconsolidation read_preconsolidation(Section& soil) {
  const Key* given = soil.one_of(preconsolidation_keys);
  if (given == nullptr) {
    soil.refuse(key::preconsolidation,
                R"(is missing. Add preconsolidation = "70 kPa", say, or OCR = 1.0 if normally consolidated.)");
  }
  using Kind = Preconsolidation::Kind;
  if (given == &key::ocr) return {Kind::ratio, soil.number(soil.has(key::thickness) ? key::layer_ocr : key::ocr)};
  return {given == &key::pop ? Kind::margin : Kind::pressure, soil.number(*given)};
}

VoidRatio void_ratio_of(const Layer& layer) {
  if (!layer.has_void_ratio()) return {};
  if (layer.void_ratio_varies()) return {VoidRatio::Kind::varying};
  return {VoidRatio::Kind::uniform, layer.void_ratio};
}

/// Checks one end of a layer. Stress and void ratio change steadily with depth, so the two ends bound the rest.
void check_point(Section& soil, const Layer& layer, const InitialPoint& point, const std::string& where) {
  const Key* given = soil.one_of(preconsolidation_keys);
  if (given != nullptr && point.preconsolidation < point.stress * (1 - 1e-9)) {
    soil.refuse(
        *given,
        fmt::format("is below the initial effective stress of {}{}. Raise it, or set OCR = 1.0 or a POP in its place.",
                    format_quantity(point.stress, dimension::stress), where));
  }
  Range known = layer.compression->traits().preconsolidations;
  if (given != nullptr && point.stress_supplement > 0 && point.preconsolidation < known.low) {
    soil.note(key::model, Note::warning("curve-extrapolated", {{"first_stress", known.low, Measure::stress}}));
    known.low = 0;
  }
  if (given != nullptr && !Range{known.low * (1 - 1e-9), known.high * (1 + 1e-9)}.contains(point.preconsolidation)) {
    soil.refuse(*given,
                fmt::format("puts the preconsolidation pressure at {}{}, but the curve runs only {}. Extend the curve.",
                            format_quantity(point.preconsolidation, dimension::stress), where,
                            describe(known, dimension::stress)));
  }
  if (layer.has_void_ratio() && !(point.void_ratio > 0)) {
    soil.refuse(key::void_ratio,
                fmt::format("leaves no voids{}, on this virgin line. Check it, {} and the compressibility.", where,
                            key::virgin_stress.name));
  }
}

/// The rules of a law's keys that depend on the preconsolidation pressures at the ends of a layer.
void check_keys_of_law(Section& soil, const Problem& problem, const InitialState& initial, std::size_t i) {
  const compression::Entry& model = choose_law(soil, key::model, compression::laws());
  if (model.check == nullptr) return;
  const auto at = [&](std::size_t end) { return initial.at(i, initial.top(end)).preconsolidation; };
  const std::size_t least = at(i + 1) < at(i) ? i + 1 : i;
  model.check(soil, {at(least), std::max(at(i), at(i + 1))},
              format_quantity(at(least), dimension::stress) +
                  (problem.is_ground() ? " at a depth of " + format_length(initial.top(least)) : ""));
}

/// A measured curve has its recompression in it, and swelling back from a preconsolidation pressure would count that
/// twice.
void check_own_recompression(Section& soil, const Layer& layer, const InitialPoint& point) {
  const InitialPoint on_curve{point.stress, point.void_ratio, point.stress};
  const auto slope = [&](double stress) {
    return stress * layer.compression->first_loading(on_curve.loaded_to(stress)).tangent;
  };
  if (point.preconsolidation > 1.01 * point.stress &&
      slope(1.001 * point.stress) < 0.5 * slope(1.5 * point.preconsolidation)) {
    soil.note(*soil.one_of(preconsolidation_keys), Note::warning("recompression-counted-twice"));
  }
}

permeability::Stiffness stiffness_at(const Problem& problem, const Layer& layer, const InitialPoint& start,
                                     std::optional<double> stress) {
  const compression::Response response =
      layer.compression->first_loading(start.loaded_to(stress.value_or(start.preconsolidation * (1 + 1e-9))));
  const double e = start.void_ratio - response.compression;
  const compression::Traits traits = layer.compression->traits();
  const bool loading = !traits.logarithmic || stress.value_or(infinity) >= start.stress;
  return {loading && e > (layer.has_void_ratio() ? 0 : -1) && traits.void_ratios.contains(e),
          !traits.logarithmic || stress.value_or(infinity) >= start.preconsolidation, e,
          problem.water_unit_weight * response.tangent / (1 + e)};
}

/// A soil's keys, but for its age.
class AtAge final : public Parameters {
 public:
  AtAge(Section& soil, double age) : soil_(soil), age_(age) {}
  [[nodiscard]] bool has(const Key& key) const override { return soil_.has(key); }
  double number(const Key& key) override { return key.name == compression::age_key.name ? age_ : soil_.number(key); }
  std::size_t choice(const Key& key) override { return soil_.choice(key); }
  Pairs pairs(const Key& key, Trend trend) override { return soil_.pairs(key, trend); }
  [[nodiscard]] std::string quote(const Key& key) const override { return soil_.quote(key); }
  [[noreturn]] void refuse(const Key& key, const std::string& rule) const override { soil_.refuse(key, rule); }
  void note(const Key& key, const Note& remark) override { soil_.note(key, remark); }

 private:
  Section& soil_;
  double age_;
};

/// The void ratio of the sample whose permeability is given: that from which loading joins the curve of the layer's
/// middle. The void ratio that is reached is linear in the initial one, so two trials find it.
double sample_void_ratio(Section& soil, Section& section, const Layer& layer, const InitialPoint& middle) {
  InitialPoint sample = middle;
  sample.stress = section.number(key::sample_stress);
  sample.preconsolidation =
      section.optional_number(key::sample_preconsolidation).value_or(std::max(middle.preconsolidation, sample.stress));
  if (sample.preconsolidation < sample.stress * (1 - 1e-9))
    section.refuse(key::sample_preconsolidation, "must not be below " + section.quote(key::sample_stress) + ".");
  if (sample.stress <= 0 && layer.compression->traits().needs_stress())
    section.refuse(key::sample_stress, "must be above 0 for " + soil.quote(key::model) + ". Give the seating load.");
  std::shared_ptr<const compression::Law> law = layer.compression;
  if (section.has(key::sample_age)) {
    AtAge keys(soil, section.number(key::sample_age));
    law = choose_law(soil, key::model, compression::laws()).make(keys, void_ratio_of(layer));
  }
  // Two curves whose bends are gradual, and at different stresses, meet only well beyond both.
  const double beyond =
      soil.has(compression::bend_key) ? std::exp(std::min(8 * soil.number(compression::bend_key), 10.0)) : 1;
  const double meeting = (std::max(sample.preconsolidation, middle.preconsolidation) + middle.stress_offset) * beyond -
                         middle.stress_offset;
  const auto reached = [&](const compression::Law& own, InitialPoint from, double void_ratio) {
    from.void_ratio = void_ratio;
    return void_ratio - own.first_loading(from.loaded_to(meeting)).compression;
  };
  const double from_zero = reached(*law, sample, 0);
  const double e =
      (reached(*layer.compression, middle, middle.void_ratio) - from_zero) / (reached(*law, sample, 1) - from_zero);
  if (!std::isfinite(e) || e <= (layer.has_void_ratio() ? 0 : -1))
    section.refuse(key::sample_stress, "is a state in which this soil has no voids. Check it, and the void ratio.");
  return e;
}

/// What is true of a specimen, and not of the ground that it came from.
void warn_of_sampling(Section& soil, bool is_from_sample) {
  using compression::age_key;
  using compression::bend_key;
  if (!soil.has(bend_key)) return;
  if ((is_from_sample || soil.is_inherited(bend_key)) && soil.number(bend_key) > 0.3)
    soil.note(bend_key, Note::warning("bend-of-specimen"));
  if (is_from_sample && soil.number(age_key) <= day) soil.note(age_key, Note::warning("age-of-specimen"));
}

std::optional<LayerCreep> read_creep(Section& soil, const compression::Entry& model, const Layer& layer) {
  if (!layer.compression->creep()) {
    for (const Key* key : {&key::hypothesis, &key::test_height, &key::curve_at}) {
      if (soil.has(*key)) soil.refuse(*key, "is for a soil that creeps, which this one does not. Remove it.");
    }
    return std::nullopt;
  }
  LayerCreep creep{.given = layer.compression,
                   .hypothesis = model.is_end_of_primary ? Hypothesis::a : Hypothesis::b,
                   .test_height = soil.optional_number(key::test_height)};
  if (soil.has(key::hypothesis)) creep.hypothesis = soil.choice_as<Hypothesis>(key::hypothesis);
  if (creep.hypothesis == Hypothesis::a ? !creep.test_height : model.is_end_of_primary)
    creep.curve_at = CurveAt::end_of_primary;
  if (soil.has(key::curve_at)) creep.curve_at = soil.choice_as<CurveAt>(key::curve_at);
  creep.curve_follows_hypothesis = !soil.has(key::curve_at) && creep.test_height.has_value() == model.is_end_of_primary;
  return creep;
}

void read_permeability(Section& soil, const Problem& problem, const InitialPoint& middle, Layer& layer) {
  const KeyList common = concatenated(permeability::common_keys(), key::of_sample);
  Section section = soil.section(key::permeability, with_keys_of(common, permeability::laws()));
  const permeability::Entry& law = choose_law(section, permeability::law_key, permeability::laws());
  permeability::Context context{
      permeability::Direction::vertical, void_ratio_of(layer),
      [&](std::optional<double> stress) { return stiffness_at(problem, layer, middle, stress); }};
  const auto make = [&] {
    std::shared_ptr<const permeability::Law> made = law.make(section, context);
    const bool horizontal = context.direction == permeability::Direction::horizontal;
    if (!section.has(key::sample_stress) || !permeability::holds_at_start(section, horizontal)) return made;
    return permeability::starting_from(made, sample_void_ratio(soil, section, layer, middle));
  };
  layer.vertical_permeability = make();
  KeyList for_a_drain = permeability_keys();
  std::erase_if(for_a_drain, [&](const Key* key) { return !section.unread(*key); });
  context.direction = permeability::Direction::horizontal;
  layer.horizontal_permeability = make();
  if (problem.is_ground()) warn_of_sampling(soil, section.has(key::sample_stress));
  if (!problem.drain && problem.engine != Engine::coupled && !for_a_drain.empty() &&
      !section.is_inherited(*for_a_drain.front()))
    section.note(*for_a_drain.front(), Note::info("horizontal-permeability-unused"));
  section.finish(fmt::format(R"(by the law "{}")", law.name), common);
}

/// Refuses a layer that would start in tension, or at a stress that its law cannot bear.
void check_stress(Section& body, std::vector<Section>& soils, const Problem& problem, const InitialState& initial,
                  std::size_t i) {
  const Layer& layer = problem.layers[i];
  const Section& soil = soils[i];
  for (const double depth : {initial.top(i), initial.top(i + 1)}) {
    const InitialPoint point = initial.at(i, depth);
    const double stress = point.stress - point.stress_supplement;
    if (stress < -1e-9 && soil.has(key::excess_pressure)) {
      soil.refuse(
          key::excess_pressure,
          fmt::format("is more than the ground weighs at a depth of {}, and would lift it. Lower it there by {}; "
                      "two values give the top and the bottom.",
                      format_length(depth), format_quantity(-stress, dimension::stress)));
    }
    for (std::size_t j = i; stress < -1e-9 && j < i + soils.size(); ++j) {
      if (problem.layers[j % soils.size()].head <= 0) continue;
      soils[j % soils.size()].refuse(
          key::head, fmt::format("would lift the ground above a depth of {}, where the water would press {} "
                                 "harder than the soil weighs. Lower it, or check the unit weights.",
                                 format_length(depth), format_quantity(-stress, dimension::stress)));
    }
    if (point.stress > 0 || !layer.compression->traits().needs_stress()) continue;
    const std::string law = soil.quote(key::model);
    if (!problem.is_ground()) {
      body.refuse(key::initial_stress,
                  fmt::format(R"(must be above 0 for {}, which is logarithmic in stress. Give the )"
                              R"(seating load, such as "5 kPa", or use a model with a stress_offset.)",
                              law));
    }
    soil.refuse(key::model,
                R"(is logarithmic in stress, and too much of this ground starts with none. Use "power" or )"
                R"("gradual", or give the ground the initial_stress at which this soil has its void ratio.)");
  }
}

void finish_soil(Section& soil, Problem& problem, const InitialState& initial, std::size_t i, bool check) {
  Layer& layer = problem.layers[i];
  if (check) check_keys_of_law(soil, problem, initial, i);

  const std::array ends{initial.at(i, initial.top(i)), initial.at(i, initial.top(i + 1))};
  for (std::size_t end = 0; check && end < 2; ++end) {
    check_point(soil, layer, ends[end],
                problem.is_ground() ? " at a depth of " + format_length(initial.top(i + end)) : "");
  }
  if (layer.drained) soil.default_to(key::permeability, R"({ law = "constant", kv = "1e-4 m/s" })");
  const InitialPoint middle = initial.at(i, initial.top(i) + layer.thickness / 2);
  read_permeability(soil, problem, middle, layer);
  if (layer.creep) layer.creep->sample_stress = middle.stress;
  if (!check) return;
  for (const InitialPoint& point : ends) {
    if (known_void_ratios(problem, layer).contains(point.void_ratio)) continue;
    soil.refuse(key::permeability, fmt::format("does not reach the initial void ratio of {}. Extend its curve.",
                                               format_number(point.void_ratio)));
  }
  const compression::Entry& model = choose_law(soil, key::model, compression::laws());
  if (model.has_own_void_ratio && std::isfinite(layer.compression->traits().preconsolidations.high))
    check_own_recompression(soil, layer, ends[0]);
  soil.finish(fmt::format(R"(by the model "{}")", model.name), model.keys);
}

}  // namespace

KeyList soil_keys(KeyList own) {
  return with_keys_of(std::move(own), compression::laws());
}

KeyList permeability_keys() {
  return with_keys_of(permeability::common_keys(), permeability::laws());
}

Layer read_soil(Section& soil, Engine engine) {
  const compression::Entry& model = choose_law(soil, key::model, compression::laws());
  Layer layer{.void_ratio_source = model.has_own_void_ratio ? VoidRatioSource::law : VoidRatioSource::absent};
  if (!model.has_own_void_ratio && (soil.has(key::void_ratio) || soil.has(key::virgin_stress))) {
    layer.void_ratio = soil.number(key::void_ratio);
    layer.virgin_stress = soil.optional_number(key::virgin_stress).value_or(0);
    layer.void_ratio_source = layer.virgin_stress > 0 ? VoidRatioSource::virgin_line : VoidRatioSource::uniform;
  }
  layer.model = model.name;
  layer.compression = model.make(soil, void_ratio_of(layer));
  layer.creep = read_creep(soil, model, layer);
  read_solid(soil, void_ratio_of(layer), engine, layer);
  const bool needs_none = model.has_own_void_ratio || (model.has_preconsolidation && soil.flag(key::slurry));
  if (needs_none && soil.one_of(preconsolidation_keys) == nullptr) soil.default_to(key::ocr, "1");
  if (model.has_preconsolidation) layer.preconsolidation = read_preconsolidation(soil);
  return layer;
}

Settings sample_settings(const Case& specimen) {
  const auto has = [&](std::string_view name) {
    return specimen.numbers.contains(fmt::format("soil.permeability.{}", name));
  };
  const InitialPoint start = InitialState(specimen.problem).at(0, 0);
  const bool varies =
      specimen.problem.layers.front().vertical_permeability->respond(start.void_ratio, start.void_ratio).log_slope != 0;
  if (!varies || !(has("kv") || has("kh")) || has("at_void_ratio") || has(key::sample_stress.name)) return {};
  Settings settings;
  const auto add = [&](const Key& key, double value) {
    settings.push_back(setting_of(fmt::format("soil.permeability.{}", key.name), value, key.dimension));
  };
  add(key::sample_stress, start.stress);
  add(key::sample_preconsolidation, start.preconsolidation);
  if (const auto age = specimen.numbers.find("soil.age"); age != specimen.numbers.end())
    add(key::sample_age, age->second.value);
  return settings;
}

void finish_soils(Section& body, std::vector<Section>& soils, Problem& problem) {
  // The flow between different heads depends on the permeabilities, and they may depend on the stress that it leaves.
  for (int pass = problem.has_heads() ? 2 : 1; pass > 0; --pass) {
    const InitialState initial(problem);
    for (std::size_t i = 0; i < soils.size(); ++i) {
      if (pass == 1 || !(initial.at(i, initial.top(i) + problem.layers[i].thickness / 2).stress > 0))
        check_stress(body, soils, problem, initial, i);
      finish_soil(soils[i], problem, initial, i, pass == 1);
    }
  }
}

}  // namespace oedo
