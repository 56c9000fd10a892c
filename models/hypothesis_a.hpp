#pragma once

#include "models/plasticity.hpp"

// Hypothesis A as a law at a point, for any curve. With L = ln(stress / initial stress), Lp its value at the initial
// yield stress, and `a` the spacing of the isotaches in L, the yield stress is at Le:
//     exp(Le / a) = exp(Lp / a) - 1 + S,   S = sqrt(G^2 + G I / 2 + I^2)
//     G = 1 + the sum of every rise of exp(L / a)
//     I = the integral of exp(L / a) dt / t_p
// G keeps the soil on the end-of-primary curve however fast it is loaded, and I overtakes it at about t_p. Hypothesis B
// is exp(Le / a) = exp(Lp / a) + I, with its reference time in place of t_p.
// The cap Le >= L would do the same as G. But it has a sharp corner at each yield and each reloading, and such corners
// make a site about ten times as slow to solve.
namespace oedo::compression {

/// Whether the creep of a Curve, which is described below, differs from point to point.
template <class Curve>
constexpr bool varies_by_point = requires(const Curve& curve, const Point& point) {
  curve.spacing_at(point);
};

template <class Curve>
double spacing_at(const Curve& curve, [[maybe_unused]] const Point& point) {
  if constexpr (varies_by_point<Curve>) return curve.spacing_at(point);
  return curve.spacing();
}

template <class Curve>
double recompression_creep_at(const Curve& curve, [[maybe_unused]] const Point& point) {
  if constexpr (varies_by_point<Curve>) {
    return curve.recompression_creep_at(point);
  } else {
    return curve.recompression_creep();
  }
}

/// A Curve has
///     offset                           added to the stress in L [kPa]
///     spacing()                        `a`, which is Calpha / (Cc - Cr)
///     recompression_creep()            the strain per natural logarithm of time, Calpha Cr / (Cc ln 10)
///     initial_log_yield(point)              Lp
///     elastic(L, point)                the elastic strain, which is zero at L = 0
///     plastic(Le, point)               the plastic strain, from any origin
///     in_void_ratio(response, point)   converts from the curve's own measure of strain
///     traits()
/// If its creep differs from point to point it also has spacing_at(point), and recompression_creep_at(point) in place
/// of recompression_creep(). Its spacing() is then a typical value.
///
/// This is that curve with no rate effect, and with its plastic part moved to higher stress by `log_shift` in L.
template <class Curve>
struct ShiftedCurve {
  Curve curve;
  double log_shift = 0;

  [[nodiscard]] Traits traits() const {
    Traits own = curve.traits();
    own.kinked = true;
    return own;
  }

  /// The shift is the creep between two times, so it is in proportion to the point's spacing.
  [[nodiscard]] double log_shift_at([[maybe_unused]] const Point& point) const {
    if constexpr (varies_by_point<Curve>) return log_shift / curve.spacing() * curve.spacing_at(point);
    return log_shift;
  }

  /// The soil cannot start above the curve.
  [[nodiscard]] double initial_log_yield(const Point& point) const {
    return larger(curve.initial_log_yield(point) + log_shift_at(point), 0);
  }

  [[nodiscard]] Sloped plastic_at(double record, const Point& point) const {
    const double shift = log_shift_at(point);
    const Sloped now = curve.plastic(record - shift, point);
    return {now.value - curve.plastic(initial_log_yield(point) - shift, point).value, now.slope};
  }

  [[nodiscard]] Response with_plastic(const Point& point, const Sloped& elastic, const Sloped& plastic) const {
    const double per_stress = 1 / (point.stress + curve.offset);
    return curve.in_void_ratio({.compression = elastic.value + plastic.value,
                                .tangent = (elastic.slope + plastic.slope) * per_stress,
                                .plastic = plastic.value,
                                .plastic_tangent = plastic.slope * per_stress},
                               point);
  }

  [[nodiscard]] Response first_loading(const Point& point) const {
    const double log_ratio = log_stress_ratio(point, curve.offset);
    return with_plastic(point, curve.elastic(log_ratio, point), yield_at_once(plastic_at(log_ratio, point), point));
  }

  [[nodiscard]] Response respond(const Point& point, const Step& /*step*/) const { return first_loading(point); }

  [[nodiscard]] double own_void_ratio(double stress, double preconsolidation) const {
    if constexpr (requires { curve.own_void_ratio(stress, preconsolidation); })
      return curve.own_void_ratio(stress, preconsolidation);
    return 0;
  }
};

/// Its states are M = a ln(G); J = a ln(1 + I); R, the creep in recompression; and L.
template <class Curve>
struct HypothesisA : ShiftedCurve<Curve> {
  static constexpr std::size_t states = 4;
  /// Shapes the turn from primary to secondary compression. With 0 creep starts too late, and with 2 too soon.
  static constexpr double overlap = 0.5;
  static constexpr bool is_hypothesis_a = true;
  using ShiftedCurve<Curve>::curve;

  [[nodiscard]] Traits traits() const {
    Traits own = curve.traits();
    own.curvature += 1 / curve.spacing();
    own.kinked = false;
    own.creeps = own.is_hypothesis_a = true;
    return own;
  }

  [[nodiscard]] Response respond(const Point& point, const Step& step) const {
    const double a = spacing_at(curve, point);
    const double per_a = 1 / a;
    const double stress = point.stress + curve.offset;
    const double per_stress = 1 / stress;
    const double log_ratio = log_stress_ratio(point, curve.offset);
    // The exponentials would overflow, so each sum is taken relative to its greatest term.
    const auto fall = [per_a](double gap) { return std::exp(-smaller(std::abs(gap) * per_a, 200)); };

    const double rise = log_ratio - point.previous_further[log_ratio_state - 1];
    const double is_loading = rise >= 0 ? 1 : 0;
    const bool is_past = log_ratio > point.previous_plastic;
    const double nearness = fall(log_ratio - point.previous_plastic);
    const double risen = (is_past ? nearness : 1) + (is_past ? 1 : nearness) * (1 - fall(rise));
    const double loaded =
        rise > 0 ? larger(log_ratio, point.previous_plastic) + a * std::log(risen) : point.previous_plastic;
    const double loading_slope = (is_past ? 1 : nearness) / (rise > 0 ? risen : 1);

    // dJ/dt = a / t_p exp((L - J) / a)
    Point in_creep = point;
    in_creep.base_plastic = point.base_further[0];
    const Sloped aged = yield_by_creep({log_ratio, 1 - a * stress * point.log_primary_time_slope}, a,
                                       point.log_primary_time, in_creep, step);

    const double top = larger(loaded, aged.value);
    const double lesser = fall(loaded - aged.value);
    const double by_load = loaded < top ? lesser : 1;
    const double by_time = loaded < top ? 1 : lesser;
    const double one = fall(top);
    const double integral = by_time - one;
    const double sum = std::sqrt(square(by_load) + overlap * by_load * integral + square(integral));
    const double per_sum = 1 / sum;
    const double sum_by_loading = (by_load + overlap / 2 * integral) * per_sum * by_load * loading_slope;
    const double sum_slope =
        is_loading * sum_by_loading + (integral + overlap / 2 * by_load) * per_sum * by_time * aged.slope;

    const double first = this->initial_log_yield(point);
    const double apart = fall(top - first);
    const double scale = top < first ? apart : 1;
    const double total = (sum - one) * scale + (top < first ? 1 : apart);
    const Sloped yielded = this->plastic_at(larger(top, first) + a * std::log(total), point);

    // dR/dt = Calpha Cr / (Cc ln 10) (1 - 1 / G) exp(L / a) / (t_p S)
    // R never falls. If a new load took it up, loading would be stiffer than unloading, which is unstable.
    const Sloped elastic = curve.elastic(log_ratio, point);
    const double at_rest = one / by_load;
    const double factor = recompression_creep_at(curve, point) * per_a * by_time * per_sum;
    const double growth = aged.value - point.base_further[0];
    const double recompression = point.base_further[1] + factor * (1 - at_rest) * growth;
    const double recompression_slope =
        factor * ((1 - at_rest) * (aged.slope + growth * per_a * (aged.slope - sum_slope * per_sum)) +
                  growth * per_a * at_rest * is_loading * loading_slope);

    // Yield takes up R, so that the virgin line does not depend on it.
    const double virgin = larger(yielded.value, 0) + 1e-30;
    const double plastic = std::sqrt(square(virgin) + square(recompression));
    const double per_plastic = 1 / plastic;
    const double by_sum = virgin * per_plastic * yielded.slope * scale / total;
    const double plastic_slope = by_sum * sum_slope + recompression * per_plastic * recompression_slope;

    Response response = this->with_plastic(point, elastic, {plastic, plastic_slope});
    response.plastic = loaded;
    response.plastic_tangent = is_loading * loading_slope * per_stress;
    response.further = {aged.value, recompression, log_ratio};
    response.further_tangent = {aged.slope * per_stress, recompression_slope * per_stress, per_stress};
    response.kink_distance = -rise * stress;
    response.kink_size = by_sum * sum_by_loading / (elastic.slope + plastic_slope);
    return response;
  }
};

/// What a law that creeps offers besides its own response. `Equations` has curve(), reference_time(initial void ratio)
/// and scale_creep_rate(logarithm of a factor on its rate of creep).
template <class Equations>
class CreepOf final : public Creep {
 public:
  explicit CreepOf(const Equations& law) : law_(law) {}

  [[nodiscard]] double spacing() const override { return law_.curve().spacing(); }
  [[nodiscard]] double reference_time(double initial_void_ratio) const override {
    return law_.reference_time(initial_void_ratio);
  }
  /// The yield stress grows by the spacing in each natural logarithm of time, and takes the plastic strain with it.
  [[nodiscard]] double secondary_slope(const Point& point) const override {
    const ShiftedCurve<Curve> unshifted{law_.curve()};
    const Curve& curve = unshifted.curve;
    const double log_ratio = log_stress_ratio(point, curve.offset);
    const Sloped plastic = unshifted.plastic_at(log_ratio, point);
    const Response by_log_time{.compression = curve.elastic(log_ratio, point).value + larger(plastic.value, 0),
                               .tangent = spacing_at(curve, point) * plastic.slope};
    return curve.in_void_ratio(by_log_time, point).tangent;
  }
  [[nodiscard]] std::shared_ptr<const Law> without_creep() const override {
    return make_law(ShiftedCurve<Curve>{law_.curve()});
  }
  [[nodiscard]] std::shared_ptr<const Law> under_a(double shift) const override {
    return make_law(HypothesisA<Curve>{{law_.curve(), std::log(shift)}});
  }
  [[nodiscard]] std::shared_ptr<const Law> under_b(double shift) const override {
    Equations law = law_;
    law.scale_creep_rate(std::log(shift) / spacing());
    return make_law(law);
  }

 private:
  using Curve = decltype(std::declval<Equations>().curve());
  Equations law_;
};

template <class Equations>
std::shared_ptr<const Law> make_creeping_law(const Equations& equations) {
  return make_law(equations, std::make_shared<const CreepOf<Equations>>(equations));
}

}  // namespace oedo::compression
