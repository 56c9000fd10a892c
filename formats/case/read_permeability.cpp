#include <fmt/core.h>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "models/gradual_yield.hpp"
#include "models/permeability_sample.hpp"
#include "models/water.hpp"

namespace oedo {
namespace {

using permeability::Direction;

permeability::Stiffness stiffness_at(double water_unit_weight, const Layer& layer, const InitialPoint& start,
                                     std::optional<double> stress) {
  const compression::Response response =
      layer.compression->first_loading(start.loaded_to(stress.value_or(start.preconsolidation * (1 + 1e-9))));
  const double e = start.void_ratio - response.compression;
  const compression::Traits traits = layer.compression->traits();
  const bool loading = !traits.logarithmic || stress.value_or(infinity) >= start.stress;
  return {loading && e > (layer.has_void_ratio() ? 0 : -1) && traits.void_ratios.contains(e),
          !traits.logarithmic || stress.value_or(infinity) >= start.preconsolidation, e,
          water_unit_weight * response.tangent / (1 + e)};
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

/// Makes a soil's permeability from its keys.
struct PermeabilityMaker {
  const permeability::Entry* law;
  double water_unit_weight;
  double middle_stress;  ///< The initial one of its layer, from which a cv counts.
  Preconsolidation middle_preconsolidation;
  std::array<std::optional<double>, 2> of_sample{};  ///< The void ratio at which each k holds, if it is a sample's.
  double by_temperature = 1;

  void make(Parameters& keys, Direction direction, Layer& soil) const {
    const auto stiffness = [&](std::optional<double> stress) {
      Layer sample = soil;
      sample.preconsolidation = middle_preconsolidation;
      return stiffness_at(water_unit_weight, sample, point_under(sample, middle_stress), stress);
    };
    std::shared_ptr<const permeability::Law> made = law->make(keys, {direction, void_ratio_of(soil), stiffness});
    if (const std::optional<double> start = of_sample[static_cast<std::size_t>(direction)])
      made = permeability::starting_from(made, *start);
    if (by_temperature != 1) made = permeability::scaled(made, by_temperature);
    (direction == Direction::vertical ? soil.vertical_permeability : soil.horizontal_permeability) = made;
  }
  void make_both(Parameters& keys, Layer& soil) const {
    make(keys, Direction::vertical, soil);
    make(keys, Direction::horizontal, soil);
    soil.stated_cv[0] = keys.has(permeability::cv_key) ? keys.number(permeability::cv_key) : NAN;
    soil.stated_cv[1] = keys.has(permeability::kh_key) ? NAN : soil.stated_cv[0];
    if (keys.has(permeability::ch_key)) soil.stated_cv[1] = keys.number(permeability::ch_key);
    for (double& cv : soil.stated_cv) cv *= by_temperature;
  }
};

void vary_permeability(Section& section, const PermeabilityMaker& maker, Layer& layer) {
  for (const double share : {0.0, 1.0}) {
    section.read_at(share);
    Layer end = layer.at(share);
    maker.make_both(section, end);
  }
  if (!layer.varying) layer.varying = [same = layer](double /*share*/) { return same; };
  layer.varying = [soil_at = layer.varying, maker, values = section.values()](double share) {
    Layer own = soil_at(share);
    ValuesAtDepth keys(values, share);
    maker.make_both(keys, own);
    return own;
  };
}

}  // namespace

KeyList permeability_keys() {
  return with_keys_of(permeability::common_keys(), permeability::laws());
}

void read_permeability(Section& soil, const Problem& problem, const InitialPoint& middle, Layer& layer) {
  const KeyList common = concatenated(permeability::common_keys(), key::of_sample);
  Section section = soil.section(key::permeability, with_keys_of(common, permeability::laws()));
  if (problem.is_ground()) section.let_vary(key::of_sample);
  PermeabilityMaker maker{&choose_law(section, permeability::law_key, permeability::laws()), problem.water_unit_weight,
                          middle.stress, layer.preconsolidation};
  if (const auto temperatures = read_temperatures(section, key::at_temperature)) {
    maker.by_temperature = temperature_factor((*temperatures)[0], (*temperatures)[1]);
    if (maker.by_temperature != 1)
      section.note(key::at_temperature, Note::info("temperature-corrected", {{"factor", maker.by_temperature}}));
  }
  maker.make(section, Direction::vertical, layer);
  KeyList for_a_drain = permeability_keys();
  std::erase_if(for_a_drain, [&](const Key* key) { return !section.unread(*key); });
  for (const bool horizontal : {false, true}) {
    if (section.has(key::sample_stress) && permeability::holds_at_start(section, horizontal))
      maker.of_sample[horizontal ? 1 : 0] = sample_void_ratio(soil, section, layer, middle);
  }
  maker.make_both(section, layer);
  if (layer.varying || section.varies()) vary_permeability(section, maker, layer);
  if (problem.is_ground()) warn_of_sampling(soil, section.has(key::sample_stress));
  if (!problem.drain && problem.engine != Engine::coupled && !for_a_drain.empty() &&
      !section.is_inherited(*for_a_drain.front()))
    section.note(*for_a_drain.front(), Note::info("horizontal-permeability-unused"));
  section.finish(fmt::format(R"(by the law "{}")", maker.law->name), common);
}

Settings sample_settings(const Case& specimen) {
  const auto has = [&](std::string_view name) {
    return specimen.numbers.contains(fmt::format("soil.permeability.{}", name));
  };
  const InitialPoint start = InitialState(specimen.problem).at(0, 0);
  const bool varies =
      specimen.problem.layers.front().vertical_permeability->respond(start.void_ratio, start.void_ratio).log_slope != 0;
  Settings settings;
  const auto add = [&](const Key& key, double value) {
    settings.push_back(setting_of(fmt::format("soil.permeability.{}", key.name), value, key.dimension));
  };
  if (const auto own = specimen.numbers.find("specimen.temperature");
      own != specimen.numbers.end() && !has(key::at_temperature.name))
    add(key::at_temperature, own->second.value);
  if (!varies || !(has("kv") || has("kh")) || has("at_void_ratio") || has(key::sample_stress.name)) return settings;
  add(key::sample_stress, start.stress);
  add(key::sample_preconsolidation, start.preconsolidation);
  if (const auto age = specimen.numbers.find("soil.age"); age != specimen.numbers.end())
    add(key::sample_age, age->second.value);
  return settings;
}

}  // namespace oedo
