#include "models/solid/soil.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace oedo::solid {
namespace {

/// q / p in one-dimensional compression.
double ratio_at_rest(double k0) {
  return 3 * (1 - k0) / (1 + 2 * k0);
}

State at_rest(double vertical_stress, double horizontal_stress) {
  const double third = (vertical_stress - horizontal_stress) / 3;
  return {.deviator = {-third, 2 * third, -third, 0}, .mean_stress = horizontal_stress + third};
}

}  // namespace

Soil read_soil(std::string_view model, Parameters& parameters, const VoidRatio& void_ratio) {
  Soil soil{.creeps = model != "linear",
            .natural = model == "abc",
            .poisson_ratio = parameters.number(poisson_ratio_key),
            .k0 = parameters.number(k0_key)};
  if (!soil.creeps) {
    for (const Key* key : {&compression::unloading_modulus_key, &compression::mv_unloading_key}) {
      if (parameters.has(*key))
        parameters.refuse(
            *key, "is not for the coupled engine, whose linear soil is elastic. Remove it, or change solver.engine.");
    }
    soil.mv = parameters.number(compression::mv_key);
    return soil;
  }
  if (soil.natural) {
    std::tie(soil.slopes, soil.creep_slope) = compression::read_natural_slopes(parameters);
  } else {
    soil.slopes = compression::read_slopes(parameters, void_ratio);
    soil.creep_slope = compression::read_creep_slope(parameters, void_ratio, soil.slopes);
  }
  soil.log_reference_time = std::log(parameters.number(compression::reference_time_key));
  const double critical = critical_ratio(soil);
  if (!(critical > ratio_at_rest(soil.k0) && critical < 3)) {
    parameters.refuse(k0_key, "cannot be kept in one-dimensional compression with " +
                                  parameters.quote(poisson_ratio_key) + ". Raise K0, or lower that.");
  }
  return soil;
}

double critical_ratio(const Soil& soil) {
  const double r = soil.slopes.virgin / soil.slopes.elastic;
  const double nu = soil.poisson_ratio;
  const double k0 = soil.k0;
  return std::sqrt(square(ratio_at_rest(k0)) +
                   9 * (1 - k0) * (1 - 2 * nu) * (r - 1) / ((1 + 2 * k0) * (1 - 2 * nu) * r - (1 - k0) * (1 + nu)));
}

Material::Material(const Soil& soil, double void_ratio, double stress, double preconsolidation)
    : creeps_(soil.creeps), natural_(soil.natural) {
  const double nu = soil.poisson_ratio;
  const double shear_over_bulk = 3 * (1 - 2 * nu) / (1 + nu);
  if (!creeps_) {
    bulk_ = (1 + nu) / (3 * (1 - nu) * soil.mv);
    shear_ = shear_over_bulk * bulk_;
    initial_ = at_rest(stress, soil.k0 * stress);
    return;
  }
  // It was unloaded elastically from its past state, as far as it could be without the horizontal stress falling
  // faster.
  const State past = at_rest(preconsolidation, soil.k0 * preconsolidation);
  initial_ =
      at_rest(stress, soil.k0 * preconsolidation - std::min(nu / (1 - nu), soil.k0) * (preconsolidation - stress));
  log_mean_stress_ = std::log(initial_.mean_stress);

  // On the way back the mean stress rises by a smaller factor than the vertical one, so it needs a steeper slope to
  // make the oedometer's recompression. The yield stress and the reference time make up what that does not, and so
  // every isotache is that of the one-dimensional law.
  const auto [elastic, virgin] = std::pair(soil.slopes.elastic, soil.slopes.virgin);
  const double recompression = elastic * std::log(preconsolidation / stress);
  const double mean_rise = std::log(past.mean_stress) - log_mean_stress_;
  Soil own = soil;
  if (mean_rise > 0) {
    own.slopes.elastic = std::lerp(elastic, std::max(std::min(recompression / mean_rise, virgin / 2), elastic),
                                   ramp(preconsolidation / stress, 1, 1.05));
  }
  const double hardening = virgin - own.slopes.elastic;
  const double volume = natural_ ? 1 : 1 + void_ratio;
  kappa_ = own.slopes.elastic / volume;
  lambda_ = virgin / volume;
  mu_ = soil.creep_slope / volume;
  shear_ = shear_over_bulk / kappa_;
  log_reference_time_ = soil.log_reference_time + std::log((virgin - elastic) / hardening);
  critical_square_ = square(critical_ratio(own));
  const double mobilised = square(ratio_at_rest(soil.k0)) / critical_square_;
  least_normal_ = std::min(0.1, (1 - mobilised) / 2);
  log_yield_stress_ =
      std::log(past.mean_stress * (1 + mobilised)) - (recompression - own.slopes.elastic * mean_rise) / hardening;
}

double Material::compressibility(const State& state) const {
  if (!creeps_) return 1 / (bulk_ + 2 * shear_ / 3);
  const double mean = std::max(state.mean_stress, initial_.mean_stress / 100);
  const double mobilised = 1.5 * contracted(state.deviator, state.deviator) / (critical_square_ * square(mean));
  const double overstress = std::log(mean * (1 + mobilised)) - log_yield_stress_ - state.creep / (lambda_ - kappa_);
  return std::lerp(1 / (mean * (1 / kappa_ + 2 * shear_ / 3)), lambda_ / std::max(state.stress(vertical), mean),
                   ramp(overstress, -0.3, -0.1));
}

Response Material::respond_linearly(const Tensor& strain) const {
  const double volumetric = strain[radial] + strain[vertical] + strain[hoop];
  Response response{initial_};
  response.state.strain = strain;
  response.state.mean_stress += bulk_ * volumetric;
  for (std::size_t i = 0; i < strain.size(); ++i) {
    response.state.deviator[i] += shear_ * (strain[i] - (i == shear ? 0 : volumetric / 3));
    for (std::size_t j = 0; j < shear && i != shear; ++j) response.tangent[i][j] = bulk_ - shear_ / 3;
    response.tangent[i][i] += shear_;
  }
  return response;
}

}  // namespace oedo::solid
