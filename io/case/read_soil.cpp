#include <fmt/core.h>

#include "io/case/keys.hpp"
#include "io/case/readers.hpp"
#include "io/units.hpp"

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

Preconsolidation read_preconsolidation(Section& soil, double initial_stress) {
  const Key* given = soil.one_of({&key::preconsolidation, &key::ocr});
  if (given == nullptr) {
    soil.refuse(key::preconsolidation,
                R"(is missing. Add preconsolidation = "70 kPa", say, or OCR = 1.0 if normally consolidated.)");
  }
  if (given == &key::ocr) return {Preconsolidation::Kind::ratio, soil.number(key::ocr)};
  const double pressure = soil.number(key::preconsolidation);
  if (pressure < initial_stress * (1 - 1e-9)) {
    soil.refuse(key::preconsolidation,
                fmt::format("is below the initial effective stress of {}. Raise it, or set OCR = 1.0 in its place.",
                            format_quantity(initial_stress, dimension::stress)));
  }
  return {Preconsolidation::Kind::pressure, pressure};
}

void read_permeability(Section& soil, Layer& layer) {
  Section section = soil.section(key::permeability, with_keys_of({&key::law}, permeability::laws()));
  const permeability::Entry& law = choose_law(section, key::law, permeability::laws());
  layer.vertical_permeability = law.make(section, permeability::Direction::vertical);
  layer.horizontal_permeability = law.make(section, permeability::Direction::horizontal);
  section.finish(fmt::format(R"(by the law "{}")", law.name));
}

}  // namespace

KeyList soil_keys(KeyList own) {
  return with_keys_of(std::move(own), compression::laws());
}

Layer read_soil(Section& soil, const Problem& problem) {
  const compression::Entry& model = choose_law(soil, key::model, compression::laws());
  Layer layer{.void_ratio = soil.number(key::void_ratio), .compression = model.make(soil)};
  if (model.has_preconsolidation) layer.preconsolidation = read_preconsolidation(soil, problem.initial_stress);
  read_permeability(soil, layer);
  soil.finish(fmt::format(R"(by the model "{}")", model.name));
  return layer;
}

}  // namespace oedo
