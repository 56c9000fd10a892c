#include "models/plasticity.hpp"

namespace oedo::compression {
namespace {

constexpr Key loosest_key{.name = "void_ratio",
                          .allowed = positive,
                          .usual = {0.5, 40},
                          .example = "14.8",
                          .meaning = "The void ratio as placed, which the soil keeps until the curve falls below it"};
constexpr Key coefficient_key{.name = "coefficient",
                              .allowed = positive,
                              .usual = {0.5, 30},
                              .example = "7.72",
                              .meaning = "A, the void ratio of the curve at 1 kPa",
                              .role = KeyRole::compressibility};
constexpr Key exponent_key{.name = "exponent",
                           .allowed = {-1, -0.01},
                           .usual = {-0.5, -0.03},
                           .example = "-0.22",
                           .meaning = "B, which is negative"};
constexpr Key swelling_key{.name = cr_key.name,
                           .allowed = positive,
                           .usual = cr_key.usual,
                           .fallback = "0.05",
                           .meaning = "Recompression and swelling index",
                           .role = KeyRole::swelling,
                           .basis = Basis::void_ratio};

/// e = min(loosest, A stress^B) on first loading, but for a slight elastic compression before the curve is reached.
struct Power {
  double loosest;
  double exponent;
  double onset;  ///< The stress at which the curve has the loosest void ratio [kPa].
  double swelling;

  [[nodiscard]] Traits traits() const {
    return {.logarithmic = true, .stress_offset = onset, .kinked = true, .curvature = 1 - exponent};
  }

  [[nodiscard]] double elastic(double stress) const { return swelling * std::log(1 + stress / onset); }

  /// The plastic compression with which this stress is on the curve, and its slope by the stress itself.
  [[nodiscard]] Sloped yield(double stress) const {
    const double on_curve = larger(stress, onset);
    const double void_ratio = loosest * std::exp(exponent * std::log(on_curve / onset));
    return {loosest - void_ratio - elastic(on_curve),
            -exponent * void_ratio / on_curve - swelling / (on_curve + onset)};
  }

  [[nodiscard]] double own_void_ratio(double stress, double preconsolidation) const {
    return loosest - elastic(stress) - larger(yield(preconsolidation).value, 0);
  }

  [[nodiscard]] Response respond(const Point& point, const Step& /*step*/) const {
    const double preconsolidation = (point.initial_stress + onset) * std::exp(point.log_ocr) - onset;
    const Sloped now = yield(point.stress);
    const Sloped plastic =
        yield_at_once({now.value - larger(yield(preconsolidation).value, 0), larger(now.slope, 0)}, point);
    return {.compression = elastic(point.stress) - elastic(point.initial_stress) + plastic.value,
            .tangent = swelling / (point.stress + onset) + plastic.slope,
            .plastic = plastic.value,
            .plastic_tangent = plastic.slope};
  }
};

std::shared_ptr<const Law> make(Parameters& parameters, const VoidRatio& /*void_ratio*/) {
  const double loosest = parameters.number(loosest_key);
  const double exponent = parameters.number(exponent_key);
  const double onset = std::pow(loosest / parameters.number(coefficient_key), 1 / exponent);
  if (!Range{1e-6, 1e4}.contains(onset)) {
    parameters.refuse(loosest_key, "is not on the curve of " + parameters.quote(coefficient_key) +
                                       " at any stress from 0.001 Pa to 10 MPa. Check both, and the exponent.");
  }
  const double swelling = parameters.number(swelling_key) / ln10;
  if (swelling > -exponent * loosest / 2)
    parameters.refuse(swelling_key, "is nearly as steep as the curve itself, or steeper. Lower it.");
  return make_law(Power{loosest, exponent, onset, swelling});
}

}  // namespace

Entry power() {
  return {.name = "power",
          .description =
              "e = A (σ' / 1 kPa)^B, for a slurry, dredged mud or tailings. It gives the initial void ratio too, and "
              "can bear no stress. No creep.",
          .keys = {&loosest_key, &coefficient_key, &exponent_key, &swelling_key},
          .has_preconsolidation = true,
          .has_own_void_ratio = true,
          .make = make,
          .strain_formula =
              "ε = (e(σ′0) − e(σ′f)) / (1 + e(σ′0)), where e(σ′) is the least of coefficient × σ′^exponent, void_ratio "
              "− Cr log10(1 + σ′ / σs), and coefficient × σ′p^exponent + Cr log10((σ′p + σs) / (σ′ + σs)). Stresses "
              "are in kPa, and σs = (void_ratio / coefficient)^(1 / exponent)."};
}

}  // namespace oedo::compression
