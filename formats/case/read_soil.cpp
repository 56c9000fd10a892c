#include <fmt/core.h>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "formats/units.hpp"
#include "solver/limits.hpp"
#include "solver/plan/vertical.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

const KeyList preconsolidation_keys{&key::preconsolidation, &key::ocr, &key::pop};

Preconsolidation read_preconsolidation(Section& soil) {
  const Key* given = soil.one_of(preconsolidation_keys);
  if (given == nullptr) {
    soil.refuse(key::preconsolidation,
                R"(is missing. Add preconsolidation = "70 kPa", say, or OCR = 1.0 if normally consolidated.)");
  }
  using Kind = Preconsolidation::Kind;
  const bool is_layer = soil.has(key::thickness) || soil.has(key::unit_weight) || soil.has(key::specific_gravity);
  if (given == &key::pop && soil.has(key::yield_at_temperature))
    soil.refuse(key::yield_at_temperature, "needs a preconsolidation or an OCR. Give one in place of POP.");
  constexpr double per_degree = 0.01;
  const auto temperatures = read_temperatures(soil, key::yield_at_temperature);
  const double factor = temperatures ? std::exp(per_degree * ((*temperatures)[0] - (*temperatures)[1])) : 1;
  if (given != &key::ocr) return {given == &key::pop ? Kind::margin : Kind::pressure, factor * soil.number(*given)};
  // An OCR below 1 stands for an excess pressure, and warming does not make one.
  const double ocr = soil.number(is_layer ? key::layer_ocr : key::ocr);
  return {Kind::ratio, ocr < 1 ? ocr : std::max(1.0, factor * ocr)};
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
  for (const std::size_t end : at(i + 1) < at(i) ? std::array{i + 1, i} : std::array{i, i + 1}) {
    if (problem.is_ground()) soil.read_at(static_cast<double>(end - i));
    model.check(soil, {at(end), std::max(at(i), at(i + 1))},
                format_quantity(at(end), dimension::stress) +
                    (problem.is_ground() ? " at a depth of " + format_length(initial.top(end)) : ""));
  }
  if (problem.is_ground()) soil.read_at(0.5);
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
    check_point(soil, ends[end].soil(layer), ends[end],
                problem.is_ground() ? " at a depth of " + format_length(initial.top(i + end)) : "");
  }
  if (layer.drained) soil.default_to(key::permeability, R"({ law = "constant", kv = "1e-4 m/s" })");
  const InitialPoint middle = initial.middle(i);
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
    check_own_recompression(soil, ends[0].soil(layer), ends[0]);
  soil.mark_assumed(key::assumed, key::permeability);
  soil.read_spreads(key::layer_spread, key::permeability);
  soil.finish(fmt::format(R"(by the model "{}")", model.name), model.keys);
}

}  // namespace

KeyList soil_keys(KeyList own) {
  return with_keys_of(std::move(own), compression::laws());
}

std::optional<std::array<double, 2>> read_temperatures(Section& section, const Key& measured_at) {
  if (!section.has(measured_at)) return std::nullopt;
  const double from = section.number(measured_at);
  for (const char* name : {"ground.temperature", "specimen.temperature"}) {
    if (const auto to = section.earlier_number(name)) return std::array{from, *to};
  }
  section.note(measured_at, Note::info("temperature-unknown"));
  return std::nullopt;
}

VoidRatio void_ratio_of(const Layer& layer) {
  if (!layer.has_void_ratio()) return {};
  if (layer.void_ratio_varies()) return {VoidRatio::Kind::varying};
  return {VoidRatio::Kind::uniform, layer.void_ratio};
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

void vary_soil(Section& soil, std::array<Layer, 2> ends, Layer& layer) {
  if (ends[0].initial_excess.share != ends[1].initial_excess.share)
    soil.refuse(key::layer_ocr,
                "cannot vary where it is below 1. Give OCR = 1, and an excess_pressure for the top and the bottom.");
  layer.varying = [middle = layer, ends = std::move(ends), values = soil.values(),
                   make = choose_law(soil, key::model, compression::laws()).make](double share) {
    const auto between = [&](auto number) { return std::lerp(number(ends[0]), number(ends[1]), share); };
    Layer own = middle;
    own.void_ratio = between(std::mem_fn(&Layer::void_ratio));
    own.virgin_stress = between(std::mem_fn(&Layer::virgin_stress));
    own.preconsolidation.value = between([](const Layer& end) { return end.preconsolidation.value; });
    own.weight.value = between([](const Layer& end) { return end.weight.value; });
    if (own.weight.moist) own.weight.moist = between([](const Layer& end) { return end.weight.moist.value(); });
    ValuesAtDepth keys(values, share);
    own.compression = make(keys, void_ratio_of(own));
    if (own.creep) own.creep->given = own.compression;
    return own;
  };
}

void finish_soils(Section& body, std::vector<Section>& soils, Problem& problem) {
  // The flow between different heads depends on the permeabilities, and they may depend on the stress that it leaves.
  for (int pass = problem.has_heads() ? 2 : 1; pass > 0; --pass) {
    const InitialState initial(problem);
    for (std::size_t i = 0; i < soils.size(); ++i) {
      if (pass == 1 || !(initial.middle(i).stress > 0)) check_stress(body, soils, problem, initial, i);
      finish_soil(soils[i], problem, initial, i, pass == 1);
    }
  }
  for (const Borehole& borehole : problem.plan.boreholes) {
    Problem there = problem;
    move_to(there, borehole.position);
    const InitialState initial(there);
    for (std::size_t i = 0; i < soils.size(); ++i) {
      if (borehole.thicknesses[i] == 0) continue;
      check_stress(body, soils, there, initial, i);
      const InitialPoint bottom = initial.at(i, initial.top(i + 1));
      check_point(soils[i], bottom.soil(there.layers[i]), bottom, " at the bottom of this layer in " + borehole.name);
    }
  }
}

}  // namespace oedo
