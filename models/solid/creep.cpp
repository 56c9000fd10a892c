#include <Eigen/LU>
#include <algorithm>

#include "models/solid/dual.hpp"
#include "models/solid/soil.hpp"
#include "models/wright_omega.hpp"

namespace oedo::solid {
namespace {

/// The root of a rising function, by Newton's method within a bracket. `function` gives a value and a slope.
template <class Function>
double root_of(Function function, double at, Range bracket, double longest_step, double enough) {
  for (int trial = 0; trial < 100; ++trial) {
    const auto [value, slope] = function(at);
    (value > 0 ? bracket.high : bracket.low) = at;
    const double step =
        slope > 0 ? std::clamp(-value / slope, -longest_step, longest_step) : -std::copysign(longest_step, value);
    if (!(std::abs(step) > enough)) return at + step;
    at = bracket.low < at + step && at + step < bracket.high ? at + step : (bracket.low + bracket.high) / 2;
    if (bracket.high - bracket.low <= enough) return at;
  }
  return NAN;
}

template <class Number>
Number at_least(const Number& value, double least) {
  return value > least ? value : Number(least);
}

}  // namespace

/// One step of Soft Soil Creep. With xi = q² / (M p)², the creep of the step is a multiplier times the normal to the
/// surface p (1 + xi) = constant, whose volumetric part is 1 - xi:
///     rate of volumetric creep = mu / tau (p (1 + xi) / yield stress)^((lambda - kappa) / mu)
/// That would make the multiplier infinite at xi = 1, so it is found with 1 - xi no less than least_normal_. Past xi =
/// 1 the soil shears with no change of volume: it does not soften, which no mesh could follow.
class Material::Creep {
 public:
  template <class Number>
  struct Trial {
    Number log_mean_stress;            ///< With no creep in this step.
    std::array<Number, 4> distortion;  ///< The elastic change of the deviator in this step, over the mean stress.
    Number with_base;                  ///< Its contraction with the deviator of the base,
    Number with_itself;                ///< and with itself.
  };
  template <class Number>
  struct Flow {
    Number mean_stress;
    Number relaxation;  ///< Of the deviator.
    Number mobilised;   ///< xi
    Number log_overstress;
    Number volume_miss;
    Number rate_miss;
  };

  Creep(const Material& material, const State& base, double log_rate_factor)
      : soil_(material),
        base_(base),
        base_square_(contracted(base.deviator, base.deviator)),
        log_rate_(log_rate_factor + material.log_reference_time_ - std::log(material.mu_)) {}

  template <class Number>
  [[nodiscard]] Trial<Number> trial(const std::array<Number, 4>& strain) const {
    const Number volumetric = strain[radial] + strain[vertical] + strain[hoop];
    const Number swelling = (volumetric - base_.strain[radial] - base_.strain[vertical] - base_.strain[hoop]) / 3;
    Trial<Number> trial{soil_.log_mean_stress_ + (volumetric - base_.creep) / soil_.kappa_, {}, 0.0, 0.0};
    for (std::size_t i = 0; i < strain.size(); ++i) {
      trial.distortion[i] = soil_.shear_ * (strain[i] - base_.strain[i]);
      if (i != shear) trial.distortion[i] -= soil_.shear_ * swelling;
    }
    trial.with_base = contracted(trial.distortion, base_.deviator);
    trial.with_itself = contracted(trial.distortion, trial.distortion);
    return trial;
  }

  template <class Number, class Given>
  [[nodiscard]] Flow<Number> flow(const Trial<Given>& trial, const Number& creep, const Number& log_multiplier) const {
    const double hardening = soil_.lambda_ - soil_.kappa_;
    const Number multiplier = exp(log_multiplier);
    const Number log_stress = trial.log_mean_stress - creep / soil_.kappa_;
    const Number stress = exp(log_stress);
    const Number relaxation = 1 / (1 + 3 * soil_.shear_ / soil_.critical_square_ * multiplier);
    const Number mobilised = 1.5 / soil_.critical_square_ * relaxation * relaxation *
                             ((base_square_ / stress + 2 * trial.with_base) / stress + trial.with_itself);
    const Number normal = 1 - mobilised;
    const Number overstress =
        log_stress + log(1 + mobilised) - soil_.log_yield_stress_ - (base_.creep + creep) / hardening;
    return {
        stress,
        relaxation,
        mobilised,
        overstress,
        creep - multiplier * at_least(normal, 0),
        log_multiplier + log(at_least(normal, soil_.least_normal_)) + log_rate_ - hardening / soil_.mu_ * overstress};
  }

  /// The volumetric creep of the step, and the logarithm of its multiplier.
  [[nodiscard]] std::pair<double, double> solve(const Tensor& strain) const {
    const Trial<double> given = trial(strain);
    const auto flow_at = [&](double creep, double log_multiplier) {
      return flow(given, Dual<2>(creep, 2, 0), Dual<2>(log_multiplier, 2, 1));
    };
    // The start is the exact answer for a stress ratio that creep leaves alone.
    const Flow<Dual<2>> elastic = flow_at(0, negligible);
    const double normal = std::max(1 - elastic.mobilised.value(), soil_.least_normal_);
    const double scale = soil_.mu_ * soil_.kappa_ / soil_.lambda_ / normal;
    const double start = std::log(scale * wright_omega(negligible - elastic.rate_miss.value() - std::log(scale)));
    if (start < negligible) return {0, negligible};

    double share = std::max(1 - elastic.mobilised.value(), 0.0);
    const double log_multiplier = root_of(
        [&](double at) {
          const double multiplier = std::exp(at);
          Flow<Dual<2>> last = elastic;
          double tried = 0;
          share = root_of(
              [&](double part) {
                last = flow_at((tried = part) * multiplier, at);
                return std::pair(last.volume_miss.value() / multiplier, last.volume_miss.derivatives()[0]);
              },
              share, {-1e-9, 1}, 1, 1e-7);
          const Eigen::Vector2d& of_volume = last.volume_miss.derivatives();
          const Eigen::Vector2d& of_rate = last.rate_miss.derivatives();
          return std::pair(last.rate_miss.value() + of_rate[0] * (share - tried) * multiplier,
                           of_rate[1] - of_rate[0] * of_volume[1] / of_volume[0]);
        },
        start, {}, 2, 1e-7);
    return {share * std::exp(log_multiplier), log_multiplier};
  }

  /// The logarithm of a multiplier that changes nothing.
  static constexpr double negligible = -45;

 private:
  const Material& soil_;
  const State& base_;
  double base_square_;
  double log_rate_;
};

Response Material::respond(const Tensor& strain, const State& base, double log_rate_factor) const {
  if (!creeps_) return respond_linearly(strain);
  const Creep step(*this, base, log_rate_factor);
  const auto [creep, log_multiplier] = step.solve(strain);

  // Once more, with derivatives by the strain and the two unknowns. Eliminating those gives the tangent, and one last
  // correction.
  using Number = Dual<6>;
  const Creep::Trial<Number> trial = step.trial<Number>(
      {Number(strain[0], 6, 0), Number(strain[1], 6, 1), Number(strain[2], 6, 2), Number(strain[3], 6, 3)});
  const Creep::Flow<Number> flow = step.flow(trial, Number(creep, 6, 4), Number(log_multiplier, 6, 5));
  Eigen::Matrix<double, 2, 6> slopes;
  slopes << flow.volume_miss.derivatives().transpose(), flow.rate_miss.derivatives().transpose();
  Eigen::Matrix2d inverse = -slopes.rightCols<2>().inverse();
  if (log_multiplier == Creep::negligible) inverse.setZero();
  const Eigen::Vector2d correction = inverse * Eigen::Vector2d(flow.volume_miss.value(), flow.rate_miss.value());
  const Eigen::Matrix<double, 2, 4> by_strain = inverse * slopes.leftCols<4>();
  const auto corrected = [&](const Number& value) {
    return value.value() + value.derivatives().tail<2>().dot(correction);
  };

  Response response{{.strain = strain,
                     .creep = base.creep + creep + correction[0],
                     .mean_stress = corrected(flow.mean_stress),
                     .failing = ramp(flow.mobilised.value(), 0.8, 1) * ramp(flow.log_overstress.value(), -0.35, -0.1)}};
  for (std::size_t i = 0; i < strain.size(); ++i) {
    Number stress = (base.deviator[i] + flow.mean_stress * trial.distortion[i]) * flow.relaxation;
    response.state.deviator[i] = corrected(stress);
    if (i != shear) stress += flow.mean_stress;
    Eigen::Vector4d::Map(response.tangent[i].data()) =
        stress.derivatives().head<4>() + by_strain.transpose() * stress.derivatives().tail<2>();
  }
  return response;
}

}  // namespace oedo::solid
