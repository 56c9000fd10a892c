#include "lab/composition.hpp"

#include "lab/preparation.hpp"

namespace oedo::lab {
namespace {

void give_if_missing(std::optional<double>& place, double value) {
  if (!place && std::isfinite(value)) place = value;
}

/// Warns of a value that no soil has, and forgets it.
void drop_if_impossible(std::optional<double>& value, Range possible, std::string_view code, Measure measure,
                        Notes& notes) {
  if (!value || possible.contains(*value)) return;
  notes.push_back(Note::warning(code, {{"value", *value, measure}}));
  value.reset();
}

}  // namespace

void complete_composition(Test& test) {
  constexpr Range specific_gravities{1.1, 5.5};  // From peat to iron ore.
  constexpr double most_saturation = 1.1;        // Rounding and an assumed specific gravity explain this much.
  constexpr double volumes_agree = 1.06;         // The ratio of two values of 1 + e.
  Specimen& s = test.specimen;
  Notes& notes = test.assumptions;
  drop_if_impossible(s.specific_gravity, specific_gravities, "specific-gravity-impossible", Measure::number, notes);
  drop_if_impossible(s.water_content, not_negative, "water-content-impossible", Measure::fraction, notes);

  const double volume = soil_area(s).value_or(NAN) * s.height.value_or(NAN);
  give_if_missing(s.water_content, s.wet_weight.value_or(NAN) / s.dry_weight.value_or(NAN) - 1);
  drop_if_impossible(s.water_content, not_negative, "water-content-impossible", Measure::fraction, notes);
  give_if_missing(s.unit_weight, s.wet_weight.value_or(NAN) / volume);
  const double wet_over_dry = 1 + s.water_content.value_or(NAN);
  Series dry{s.dry_weight.value_or(NAN) / volume, s.unit_weight.value_or(NAN) / wet_over_dry,
             s.dry_unit_weight.value_or(NAN)};
  std::erase_if(dry, [](double weight) { return !(weight > 0); });
  if (!dry.empty()) give_if_missing(s.dry_unit_weight, dry.front());
  give_if_missing(s.unit_weight, s.dry_unit_weight.value_or(NAN) * wet_over_dry);

  Range volumes{1 + s.void_ratio.value_or(NAN), 1 + s.void_ratio.value_or(NAN)};
  for (const double weight : dry) {
    const double own = s.specific_gravity.value_or(NAN) * standard_gravity / weight;
    if (own <= 1) notes.push_back(Note::warning("denser-than-its-grains"));
    if (!(own > 1)) break;
    volumes = joined(volumes, {own, own});
    if (s.void_ratio || !test.readings.void_ratio.empty()) continue;
    s.void_ratio = own - 1;
    test.assume("void-ratio-from-composition", {{"void_ratio", own - 1}});
  }
  if (volumes.high > volumes_agree * volumes.low)
    notes.push_back(
        Note::warning("void-ratios-disagree", {{"least", volumes.low - 1}, {"greatest", volumes.high - 1}}));

  give_if_missing(s.saturation, s.water_content.value_or(NAN) * s.specific_gravity.value_or(NAN) /
                                    s.void_ratio.value_or(volumes.low - 1));
  if (s.saturation > most_saturation)
    notes.push_back(Note::warning("saturation-impossible", {{"value", *s.saturation, Measure::fraction}}));
}

}  // namespace oedo::lab
