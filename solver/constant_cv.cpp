#include "solver/constant_cv.hpp"

#include <algorithm>
#include <cmath>

namespace oedo {
namespace {

/// k passes to its virgin value over this share of the yield stress. A jump could leave a step with no solution.
constexpr double transition = 1e-4;
/// The same for a soil that creeps. Its void ratio passes that at yield at full speed, so the steps could not find
/// less.
constexpr double creep_transition = 1e-2;
/// A law that is not logarithmic may start with no stress [kPa].
constexpr double least_scale = 1;

/// The share of the way from a to b that is above zero. A way that is shorter than `least` counts as that long.
struct Share {
  Share(double a, double b, double least) {
    const double below = std::max(-a, 0.0) + std::max(-b, 0.0);
    const double above = std::max(a, 0.0) + std::max(b, 0.0);
    if (below == 0) return;
    const bool is_short = above + below < least;
    const double whole = is_short ? least : above + below;
    const auto slope = [&](double end) {
      return (is_short ? (end < 0 ? whole : 0) : (end < 0 ? above : below)) / square(whole);
    };
    value = 1 - below / whole;
    by_a = slope(a);
    by_b = slope(b);
    by_least = is_short ? below / square(whole) : 0;
  }

  double value = 1;
  double by_a = 0;
  double by_b = 0;
  double by_least = 0;
};

}  // namespace

ConstantCv::ConstantCv(const Problem& problem, const Layer& soil, const InitialPoint& start)
    : law_(&soil.given_law()),
      traits_(law_->traits()),
      point_(start.loaded_to(start.stress)),
      coefficients_{soil.vertical_permeability->coefficients().value(),
                    soil.horizontal_permeability->coefficients().value()},
      water_unit_weight_(problem.water_unit_weight),
      is_finite_(problem.kinematics == Kinematics::finite),
      preconsolidation_(start.preconsolidation),
      least_way_((traits_.creeps ? creep_transition : transition) * std::max(preconsolidation_, least_scale)) {
  const double step =
      1e-9 * (traits_.logarithmic ? preconsolidation_ + traits_.stress_offset : preconsolidation_ + least_scale);
  const auto tangent = [&](double stress) { return law_->first_loading(start.loaded_to(stress)).tangent; };
  first_ratio_ = tangent(preconsolidation_ - step) / tangent(preconsolidation_ + step);
}

/// By Newton's method from the last answer, in the logarithm of the stress, and by bisection if that leaves the
/// bracket.
double ConstantCv::find_on_curve(double compression) {
  Range bracket{0, infinity};
  compression::Response found;
  for (int iteration = 0; iteration < 60; ++iteration) {
    found = law_->first_loading(point_);
    const double stress = point_.stress + traits_.stress_offset;
    const double step = (compression - found.compression) / (found.tangent * stress);
    // The error after a step is of the order of its square, unless it passes the kink at yield.
    if (!(std::abs(step) > 1e-4) &&
        std::abs(step * stress) <= std::abs(point_.stress - preconsolidation_) + 1e-10 * stress) {
      point_.stress += stress * step * (1 + step / 2);
      return found.tangent * (1 - step);
    }
    (step > 0 ? bracket.low : bracket.high) = stress;
    const double next = stress * std::exp(std::clamp(step, -2.0, 2.0));
    point_.stress = (bracket.contains(next) ? next : std::sqrt(bracket.low * bracket.high)) - traits_.stress_offset;
  }
  return found.tangent;
}

void ConstantCv::follow(double stress, double previous_plastic, double compression, double tangent) {
  if (!traits_.creeps) point_.stress = stress;
  tangent_ = traits_.creeps ? find_on_curve(compression) : tangent;
  stress_change_ = tangent / tangent_;
  compression::Point on_line = point_;
  on_line.previous_plastic = -infinity;
  const compression::Response line = law_->first_loading(on_line);
  const double step = 1e-6 * (traits_.logarithmic ? point_.stress + traits_.stress_offset : least_scale);
  // Only the Jacobian needs this, so it is renewed when the tangent has changed by a hundredth.
  if (!(std::abs(line.tangent - tangent_of_change_) < 0.01 * line.tangent)) {
    on_line.stress += step;
    virgin_change_ = (law_->first_loading(on_line).tangent / line.tangent - 1) / step;
    tangent_of_change_ = line.tangent;
  }
  virgin_tangent_ = line.tangent;

  const bool is_unloaded =
      !traits_.creeps && previous_plastic > std::max(line.plastic, 0.0) && line.plastic_tangent > 0;
  unloading_ = is_unloaded ? (previous_plastic - line.plastic) / line.plastic_tangent : 0;
  past_yield_ = point_.stress + unloading_ - preconsolidation_;
  if (is_unloaded) past_yield_ = std::max(past_yield_, 0.0);
  elastic_ratio_ = is_unloaded || past_yield_ < -step ? tangent_ / virgin_tangent_ : first_ratio_;
}

permeability::Response ConstantCv::virgin(permeability::Direction direction, double void_ratio, double softness) const {
  const double per_volume = 1 / (1 + (is_finite_ ? void_ratio : point_.initial_void_ratio));
  return {coefficients_[static_cast<std::size_t>(direction)].virgin * water_unit_weight_ * virgin_tangent_ * per_volume,
          -virgin_change_ / (tangent_ * softness) - (is_finite_ ? per_volume : 0)};
}

ConstantCv::Factor ConstantCv::toward(const ConstantCv& next, permeability::Direction direction, double drop,
                                      double virgin_share) const {
  const auto way = static_cast<std::size_t>(direction);
  const auto recompression = [way](const ConstantCv& one) {
    return one.elastic_ratio_ * one.coefficients_[way].recompression / one.coefficients_[way].virgin;
  };
  const double before_yield = (recompression(*this) + recompression(next)) / 2;
  const double elastic = std::lerp((elastic_ratio_ + next.elastic_ratio_) / 2, 1.0, virgin_share);
  // With a way shorter than the drop, a rise in pressure could lessen the flow from a cell, which is unstable.
  const Share yielded(past_yield_, next.past_yield_, least_way_ + std::abs(drop));
  const Share loading(-unloading_, -next.unloading_, least_way_ + std::abs(drop));
  const double after_yield = std::lerp(elastic, 1.0, loading.value);
  const double by_yielded = after_yield - before_yield;
  const double by_loading = yielded.value * (1 - elastic);
  const double by_drop = std::copysign(1, drop) * (by_yielded * yielded.by_least + by_loading * loading.by_least);
  const auto by_stress = [&](const ConstantCv& one, double of_yielded, double of_loading) {
    return one.unloading_ > 0 ? by_loading * of_loading : by_yielded * of_yielded * one.stress_change_;
  };
  return {std::lerp(before_yield, after_yield, yielded.value), by_stress(*this, yielded.by_a, loading.by_a) - by_drop,
          by_stress(next, yielded.by_b, loading.by_b) + by_drop};
}

permeability::Response ConstantCv::own(permeability::Direction direction, double void_ratio, double softness) const {
  const permeability::Coefficients& cv = coefficients_[static_cast<std::size_t>(direction)];
  const Share yielded(past_yield_, 0, least_way_);
  const Share loading(-unloading_, 0, least_way_);
  const double before_yield = elastic_ratio_ * cv.recompression / cv.virgin;
  const double after_yield = std::lerp(elastic_ratio_, 1.0, loading.value);
  const double factor = std::lerp(before_yield, after_yield, yielded.value);
  const double by_stress = (after_yield - before_yield) * yielded.by_a + (1 - elastic_ratio_) * loading.by_a;
  const permeability::Response on_line = virgin(direction, void_ratio, softness);
  return {factor * on_line.permeability, on_line.log_slope - by_stress / (factor * tangent_ * softness)};
}

std::array<double, 2> ConstantCv::to_come(double pressure) const {
  const double past = std::max(pressure - unloading_ + std::min(past_yield_, 0.0), 0.0);
  return {virgin_tangent_ * past, elastic_ratio_ * virgin_tangent_ * (std::abs(pressure) - past)};
}

}  // namespace oedo
