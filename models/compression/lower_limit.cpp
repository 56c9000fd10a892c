#include "models/constants.hpp"
#include "models/hypothesis_a.hpp"

namespace oedo::compression {
namespace {

constexpr Key limit_key{.name = "lower_limit",
                        .allowed = {0, 1, true},
                        .usual = {0.4, 0.9},
                        .fallback = "0.7",
                        .meaning = "σ'p at a vanishing strain rate, over σ'p at the reference rate"};
constexpr Key c1_key{.name = "c1",
                     .allowed = {-10, 10},
                     .fallback = "0.935",
                     .meaning = "The constant in ln(σ'p / σ'pL − 1) = c1 + c2 ln(creep strain rate in 1/s)"};
constexpr Key reference_rate_key{
    .name = "reference_rate",
    .dimension = dimension::strain_rate,
    .allowed = {0, 1e-2, true},
    .usual = {1e-9, 1e-5},
    .fallback = "1e-7 1/s",
    .meaning = "The creep strain rate at which the preconsolidation pressure was measured; it fixes c2"};

/// With a comparison in place of this, GCC would pass the negative values on to log or exp, which are slow to refuse
/// them.
double positive_part(double x) {
  return (x + std::abs(x)) / 2;
}

/// stress = limit * (1 + exp(c1) * rate^c2), where the limit is lower_limit * p0 * 10^(e_c / (Cc - Cr)) and the rate is
/// that of creep strain. Below the limit nothing creeps.
struct LowerLimit {
  Slopes slopes;
  double log_limit;
  double c1;
  double c2;

  /// The tangent bends without bound close to the limit; this is its curvature at 10 % above.
  [[nodiscard]] Traits traits() const { return {.logarithmic = true, .curvature = 11 / c2, .creeps = true}; }

  /// Calpha is that at the reference rate, where d ln(stress) / d ln(rate) = c2 (1 - lower_limit).
  [[nodiscard]] StraightCurve<false> curve() const { return {slopes, -c2 * std::expm1(log_limit) * slopes.plastic()}; }
  /// The time after which creep by that Calpha has slowed to the reference rate.
  [[nodiscard]] double reference_time(double initial_void_ratio) const {
    const double log_rate = (std::log(std::expm1(-log_limit)) - c1) / c2;
    return curve().creep_slope / (1 + initial_void_ratio) * std::exp(-log_rate);
  }
  void scale_creep_rate(double log_factor) { c1 -= c2 * log_factor; }

  [[nodiscard]] Response respond(const Point& point, const Step& step) const {
    const double log_ratio = log_stress_ratio(point);
    const double excess =
        1e-9 + positive_part((straight_yield(slopes, point, log_ratio).value - point.base_plastic) / slopes.plastic() -
                             log_limit);
    // With v = ln(stress / limit - 1), the step is  ln(1 + exp v) + growth(v) = excess,  where growth is the rise of
    // ln(limit). Each term alone gives an upper bound, and from the nearer four of Halley's steps find the root to
    // 1e-10.
    const double log_scale =
        std::log((1 + point.initial_void_ratio) / slopes.plastic()) - step.log_rate_factor - c1 / c2;
    const double per_c2 = 1 / c2;
    const auto growth = [&](double v) { return std::exp(positive_part(log_scale + v * per_c2 + 200) - 200); };
    double v = smaller(std::log(std::exp(excess) - 1), c2 * (std::log(excess) - log_scale));
    OEDO_UNROLLED
    for (int iteration = 0; iteration < 4; ++iteration) {
      const double above = 1 + std::exp(v);
      const double share = 1 - 1 / above;
      const double grown = growth(v);
      const double miss = std::log(above) + grown - excess;
      const double slope = share + grown * per_c2;
      v -= miss * slope / (square(slope) - miss / 2 * (share * (1 - share) + grown * square(per_c2)));
    }
    const double grown = growth(v);
    const Sloped creep{point.base_plastic + slopes.plastic() * grown,
                       slopes.plastic() * grown / (c2 / (1 + std::exp(-v)) + grown)};
    return with_elasticity(slopes.elastic, log_ratio, creep, point);
  }

  [[nodiscard]] Response first_loading(const Point& point) const { return log_linear_response(slopes, point); }
};

std::shared_ptr<const Law> make(Parameters& parameters, const VoidRatio& void_ratio) {
  const Slopes slopes = read_slopes(parameters, void_ratio);
  const double limit = parameters.number(limit_key);
  const double c1 = parameters.number(c1_key);
  const double c2 = (std::log(1 / limit - 1) - c1) / std::log(parameters.number(reference_rate_key));
  if (!Range{0.02, 1}.contains(c2)) {
    parameters.refuse(c1_key, "with " + parameters.quote(limit_key) + " makes c2 = " + std::to_string(c2) +
                                  ", which must be from 0.02 to 1. Change one of them.");
  }
  return make_creeping_law(LowerLimit{slopes, std::log(limit), c1, c2});
}

}  // namespace

Entry lower_limit() {
  return {.name = "lower-limit",
          .description =
              "Isotaches that crowd toward a lower limit, below which creep stops, after Watabe and Leroueil. "
              "The form and the defaults have not been checked against their paper.",
          .keys = {&cc_key, &cr_key, &cc_strain_key, &cr_strain_key, &limit_key, &c1_key, &reference_rate_key},
          .has_preconsolidation = true,
          .make = make};
}

}  // namespace oedo::compression
