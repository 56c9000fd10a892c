#include <fmt/core.h>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "formats/units.hpp"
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
  std::vector<std::string> names;
  names.reserve(laws.size());
  for (const Entry& law : laws) names.emplace_back(law.name);
  return laws[section.choice(key, names)];
}

const KeyList preconsolidation_keys{&key::preconsolidation, &key::ocr, &key::pop};

Preconsolidation read_preconsolidation(Section& soil) {
  const Key* given = soil.one_of(preconsolidation_keys);
  if (given == nullptr) {
    soil.refuse(key::preconsolidation,
                R"(is missing. Add preconsolidation = "70 kPa", say, or OCR = 1.0 if normally consolidated.)");
  }
  using Kind = Preconsolidation::Kind;
  if (given == &key::ocr) return {Kind::ratio, soil.number(key::ocr)};
  return {given == &key::pop ? Kind::margin : Kind::pressure, soil.number(*given)};
}

VoidRatio void_ratio_of(const Layer& layer) {
  if (!layer.has_void_ratio()) return {};
  if (layer.void_ratio_varies()) return {VoidRatio::Kind::varying};
  return {VoidRatio::Kind::uniform, layer.void_ratio};
}

/// Checks one end of a layer. Stress and void ratio change steadily with depth, so the two ends bound the rest.
void check_point(const Section& soil, const Layer& layer, const InitialPoint& point, const std::string& where) {
  const Key* given = soil.one_of(preconsolidation_keys);
  if (given != nullptr && point.preconsolidation < point.stress * (1 - 1e-9)) {
    soil.refuse(
        *given,
        fmt::format("is below the initial effective stress of {}{}. Raise it, or set OCR = 1.0 or a POP in its place.",
                    format_quantity(point.stress, dimension::stress), where));
  }
  const Range known = layer.compression->traits().preconsolidations;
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

/// A measured curve has its recompression in it, and swelling back from a preconsolidation pressure would count that
/// twice.
void check_own_recompression(Section& soil, const Layer& layer, const InitialPoint& point) {
  const InitialPoint on_curve{point.stress, point.void_ratio, point.stress};
  const auto slope = [&](double stress) {
    return stress * layer.compression->first_loading(on_curve.loaded_to(stress)).tangent;
  };
  if (point.preconsolidation > 1.01 * point.stress &&
      slope(1.001 * point.stress) < 0.5 * slope(1.5 * point.preconsolidation)) {
    soil.warn(*soil.one_of(preconsolidation_keys),
              "starts the soil below a curve that has a flat part of its own. To follow a measured curve, remove it.");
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

void read_permeability(Section& soil, const Problem& problem, const InitialPoint& middle, Layer& layer) {
  Section section = soil.section(key::permeability, with_keys_of(permeability::common_keys(), permeability::laws()));
  const permeability::Entry& law = choose_law(section, permeability::law_key, permeability::laws());
  permeability::Context context{
      permeability::Direction::vertical, void_ratio_of(layer),
      [&](std::optional<double> stress) { return stiffness_at(problem, layer, middle, stress); }};
  layer.vertical_permeability = law.make(section, context);
  KeyList for_a_drain = with_keys_of(permeability::common_keys(), permeability::laws());
  std::erase_if(for_a_drain, [&](const Key* key) { return !section.unread(*key); });
  context.direction = permeability::Direction::horizontal;
  layer.horizontal_permeability = law.make(section, context);
  if (!problem.drain && !for_a_drain.empty())
    section.warn(*for_a_drain.front(), "has no effect, because the case has no [drain].");
  section.finish(fmt::format(R"(by the law "{}")", law.name), permeability::common_keys());
}

}  // namespace

KeyList soil_keys(KeyList own) {
  return with_keys_of(std::move(own), compression::laws());
}

Layer read_soil(Section& soil) {
  const compression::Entry& model = choose_law(soil, key::model, compression::laws());
  Layer layer{.void_ratio_source = model.has_own_void_ratio ? VoidRatioSource::law : VoidRatioSource::absent};
  if (!model.has_own_void_ratio && (soil.has(key::void_ratio) || soil.has(key::virgin_stress))) {
    layer.void_ratio = soil.number(key::void_ratio);
    layer.virgin_stress = soil.optional_number(key::virgin_stress).value_or(0);
    layer.void_ratio_source = layer.virgin_stress > 0 ? VoidRatioSource::virgin_line : VoidRatioSource::uniform;
  }
  layer.compression = model.make(soil, void_ratio_of(layer));
  if (model.has_own_void_ratio && soil.one_of(preconsolidation_keys) == nullptr) soil.default_to(key::ocr, "1");
  if (model.has_preconsolidation) layer.preconsolidation = read_preconsolidation(soil);
  return layer;
}

void finish_soils(Section& body, std::vector<Section>& soils, Problem& problem) {
  const InitialState initial(problem);
  for (std::size_t i = 0; i < soils.size(); ++i) {
    Section& soil = soils[i];
    Layer& layer = problem.layers[i];
    const bool weighs = layer.weight.kind != Weight::Kind::none;
    const std::array ends{initial.at(i, initial.top(i)), initial.at(i, initial.top(i + 1))};
    if (ends[0].stress <= 0 && layer.compression->traits().needs_stress()) {
      body.refuse(
          key::initial_stress,
          fmt::format(R"(must be above 0 for {}, which is logarithmic in stress. {}, such as "5 kPa".)",
                      soil.quote(key::model),
                      weighs ? "Give the weight of the topsoil, crust or working platform" : "Give the seating load"));
    }
    for (std::size_t end = 0; end < 2; ++end) {
      check_point(soil, layer, ends[end], weighs ? " at a depth of " + format_length(initial.top(i + end)) : "");
    }
    read_permeability(soil, problem, initial.at(i, initial.top(i) + layer.thickness / 2), layer);
    for (const InitialPoint& point : ends) {
      if (known_void_ratios(problem, layer).contains(point.void_ratio)) continue;
      soil.refuse(key::permeability, fmt::format("does not reach the initial void ratio of {}. Extend its curve.",
                                                 format_number(point.void_ratio)));
    }
    const compression::Entry& model = choose_law(soil, key::model, compression::laws());
    if (model.has_own_void_ratio) check_own_recompression(soil, layer, ends[0]);
    soil.finish(fmt::format(R"(by the model "{}")", model.name), model.keys);
  }
}

}  // namespace oedo
