#include "lab/reduce.hpp"
#include "studies/profile/profile.hpp"

namespace oedo::studies {
namespace {

constexpr std::array roles_of_properties{KeyRole::virgin, KeyRole::swelling,     KeyRole::creep,
                                         KeyRole::yield,  KeyRole::permeability, KeyRole::permeability_slope};

constexpr double least_margin = 2;  ///< [kPa]

/// The weighted geometric mean, or for a margin the arithmetic one. Its error takes the scatter of a few specimens
/// together with a usual one. A forecast adds its own error for the step from the samples to the ground.
LayerValue mean_of_specimens(const Profile& profile, std::size_t place, std::size_t which, bool as_margin,
                             double usual) {
  constexpr double in_doubt = 0.3;   // The factor on its weight.
  constexpr double usual_count = 2;  // The usual scatter counts as so many specimens.
  LayerValue mean;
  double weights = 0;
  double weight_squares = 0;
  double sum = 0;
  double squares = 0;
  for (const ProfileSpecimen& specimen : profile.specimens) {
    const lab::Found& found = specimen.values[which];
    if (specimen.layer != place || !(found.value > 0)) continue;
    const double own = as_margin ? (found.value - 1) * specimen.in_situ.stress : std::log(found.value);
    const double weight = specimen.weight * (found.doubt ? in_doubt : 1);
    mean.in_doubt = (mean.in_doubt || mean.specimens.empty()) && found.doubt;
    mean.specimens.push_back(specimen.test);
    weights += weight;
    weight_squares += square(weight);
    sum += weight * own;
    squares += weight * square(own);
  }
  if (mean.specimens.empty()) return {.spread = 2 * usual};
  mean.value = as_margin ? std::max(sum / weights, least_margin) : std::exp(sum / weights);
  const double count = square(weights) / weight_squares;
  const double deviations =
      count * std::max(0.0, squares / weights - square(sum / weights)) / (as_margin ? square(mean.value) : 1);
  if (mean.specimens.size() > 1) mean.scatter = std::sqrt(deviations / (count - 1));
  const double variance = (deviations + usual_count * square(usual)) / (count - 1 + usual_count);
  // Specimens that are all poor are less sure than as many good ones.
  mean.spread = std::min(std::sqrt(variance / std::min(count, 2 * weights)), 3 * usual);
  return mean;
}

void assume_if_untested(LayerValue& value, double assumed) {
  if (!lab::is_known(value.value)) value.value = assumed;
}

void take_from_like_layer(const SoilColumn& ground, std::size_t which, ProfileLayer& layer) {
  LayerValue& value = layer.values[which];
  double nearest = 5;  // [m]
  for (std::size_t i = 0; i < ground.layers.size() && value.is_assumed(); ++i) {
    const ProfileLayer& other = ground.layers[i];
    const double distance = std::max(other.top - layer.base, layer.top - other.base);
    if (other.kind != layer.kind || other.values[which].is_assumed() || distance > nearest) continue;
    nearest = distance;
    value.like = i;
    value.value = other.values[which].value;
    if (which != property::yield || other.yield_is_margin == layer.yield_is_margin) continue;
    // The margin at the nearer face of that layer holds in this one.
    value.value =
        layer.yield_is_margin
            ? std::max((value.value - 1) * ground.effective_stress(std::clamp(layer.base, other.top, other.base)),
                       least_margin)
            : 1 + value.value / ground.effective_stress((layer.top + layer.base) / 2);
  }
}

/// From correlations, and within what the law allows.
void complete_values(const SoilColumn& ground, ProfileLayer& layer) {
  auto& values = layer.values;
  const UsualSoil& soil = usual_soil(layer.kind);
  const double e0 =
      soil.specific_gravity * (lab::is_known(layer.water_content) ? layer.water_content : soil.water_content);
  const double stress = ground.effective_stress((layer.top + layer.base) / 2);
  assume_if_untested(values[property::virgin], std::min(0.306 * std::pow(e0, 1.53) / (1 + e0), 0.5));
  const double virgin = values[property::virgin].value;
  assume_if_untested(values[property::swelling], virgin / 10);
  assume_if_untested(values[property::creep], virgin * soil.creep_ratio);
  assume_if_untested(values[property::yield],
                     layer.yield_is_margin ? std::max((soil.ocr - 1) * stress, 10.0) : soil.ocr);
  assume_if_untested(values[property::permeability_slope], lab::usual_permeability_slope(e0));

  // Beyond these the isotache law has no meaning.
  values[property::swelling].value = std::min(values[property::swelling].value, virgin / 2);
  values[property::creep].value = std::clamp(values[property::creep].value, 0.005 * virgin, 0.1 * virgin);
  double& yield = values[property::yield].value;
  if (!layer.yield_is_margin) yield = std::max(yield, 1.0);

  const double liquid_limit = lab::is_known(layer.liquid_limit) ? layer.liquid_limit : soil.liquid_limit;
  const double cv = 15 / year * std::pow(std::clamp(liquid_limit, 0.25, 1.0) / 0.3, -2.5);
  const double mv = virgin / ln10 / (layer.yield_is_margin ? stress + yield : stress * yield);
  assume_if_untested(values[property::permeability], cv * mv * lab::water_unit_weight);
}

}  // namespace

const UsualSoil& usual_soil(lab::SoilKind kind) {
  static constexpr std::array<UsualSoil, 7> soils{{{"soil", 16, 2.65, 0.6, 0.6, 0.04, 1.5},
                                                   {"peat", 10.5, 1.6, 4, 1, 0.06, 1.5},
                                                   {"organic clay", 14, 2.4, 1, 1, 0.05, 1.5},
                                                   {"clay", 16, 2.65, 0.6, 0.6, 0.04, 1.5},
                                                   {"stiff clay", 20, 2.65, 0.22, 0.45, 0.03, 4},
                                                   {"silt", 18, 2.65, 0.35, 0.35, 0.03, 1.5},
                                                   {"sand", 19, 2.65, NAN, NAN, NAN, NAN}}};
  return soils.at(static_cast<std::size_t>(std::min(kind, lab::SoilKind::sand)));
}

void find_layer_values(Profile& profile) {
  SoilColumn& ground = profile.ground;
  for (std::size_t i = 0; i < ground.layers.size(); ++i) {
    ProfileLayer& layer = ground.layers[i];
    // One OCR would make σ'p vanish towards the surface.
    layer.yield_is_margin = ground.effective_stress(layer.top) < ground.effective_stress(layer.base) / 4;
    for (std::size_t which = 0; which < property::count; ++which) {
      const bool as_margin = which == property::yield && layer.yield_is_margin;
      const double usual = usual_spread(roles_of_properties.at(which)) * (as_margin ? 2 : 1);
      layer.values[which] = mean_of_specimens(profile, i, which, as_margin, usual);
    }
  }
  for (ProfileLayer& layer : ground.layers) {
    if (layer.is_drained()) continue;
    for (std::size_t which = 0; which < property::count; ++which) take_from_like_layer(ground, which, layer);
    complete_values(ground, layer);
  }
}

}  // namespace oedo::studies
