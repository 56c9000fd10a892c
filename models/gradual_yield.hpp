#pragma once

#include "models/delayed_recovery.hpp"
#include "models/hypothesis_a.hpp"

// oedo's own frame for a clay or peat that yields gradually:
//     L = ln((stress + offset) / (initial stress + offset))
//     natural strain = elastic part + P(Le) - P(Le at t = 0)
//     dLe/dt = ratio / t_ref * exp((L - Le) / ratio)
// Le is a lagging record of the greatest L, and P any rising curve of plastic strain. Creep is then `ratio` times the
// slope of P per natural logarithm of time, at every stress.
namespace oedo::compression {

inline constexpr Key bend_key{
    .name = "bend",
    .allowed = {0, 5},
    .usual = {0, 2},
    .fallback = "0.3",
    .meaning =
        "The width of yield, in ln σ'. At e^bend times σ'p the slope has made 73 % of its rise, and at e^−bend 27 %",
    .role = KeyRole::yield_width};
inline constexpr Key stress_offset_key{.name = "stress_offset",
                                       .dimension = dimension::stress,
                                       .allowed = not_negative,
                                       .usual = {0, 100},
                                       .fallback = "1 kPa",
                                       .meaning = "Added to σ' in every logarithm, so that the soil can bear none",
                                       .role = KeyRole::stress_offset};
inline constexpr Key age_key{
    .name = "age",
    .dimension = dimension::time,
    .allowed = positive,
    .usual = {minute, 1e8 * year},
    .fallback = "10000 yr",
    .meaning =
        "How long the soil has borne its initial stress; 1 d for a specimen. It counts only as far as σ'p allows",
    .role = KeyRole::age};

/// The curve at rest, as the Curve of hypothesis_a.hpp. `Shape` gives P from the part of Le that is past the bend.
template <class Shape>
struct GradualCurve {
  Shape shape;
  double swelling;
  double ratio;
  double bend;
  double offset;
  double aged_log_yield;  ///< The Le that creep reaches in the soil's age.

  [[nodiscard]] Traits traits() const {
    return {.logarithmic = true, .stress_offset = offset, .curvature = 1 / ratio + 1};
  }
  [[nodiscard]] double spacing() const { return ratio; }
  [[nodiscard]] double recompression_creep() const { return swelling * ratio * shape.slope / (shape.slope + swelling); }

  /// P is flat eight widths before the bend. To start no lower makes a bend of no width that of `abc`.
  [[nodiscard]] double initial_log_yield(const Point& point) const {
    return larger(smaller(aged_log_yield, point.log_ocr), point.log_ocr - 8 * bend);
  }

  [[nodiscard]] Sloped elastic(double log_ratio, const Point& /*point*/) const {
    return {swelling * log_ratio, swelling};
  }

  [[nodiscard]] Sloped plastic(double record, const Point& point) const {
    const double past = record - point.log_ocr;
    const double tail = std::exp(-smaller(std::abs(past) / bend, 200));
    const Sloped strain = shape(larger(past, 0) + bend * std::log(1 + tail));
    return {strain.value, strain.slope * (past >= 0 ? 1 : tail) / (1 + tail)};
  }

  [[nodiscard]] static Response in_void_ratio(const Response& response, const Point& point) {
    return from_natural_strain(response, point);
  }
};

/// Its first state is the growth of Le, and its second the delayed strain.
template <class Shape>
struct GradualYield {
  static constexpr std::size_t states = 2;

  GradualCurve<Shape> at_rest;
  DelayedRecovery delay;
  double log_reference_time;

  [[nodiscard]] Traits traits() const {
    Traits own = at_rest.traits();
    own.curvature = larger(own.curvature, delay.curvature());
    own.creeps = true;
    return own;
  }

  [[nodiscard]] Response respond(const Point& point, const Step& step) const {
    const double log_ratio = log_stress_ratio(point, at_rest.offset);
    const double first = at_rest.initial_log_yield(point);
    const Sloped growth = yield_by_creep({log_ratio - first, 1}, at_rest.ratio, log_reference_time, point, step);
    const Sloped delayed =
        delay.follow(at_rest.elastic(log_ratio, point), at_rest.swelling, point.base_further[0], step);
    const Sloped plastic = at_rest.plastic(first + growth.value, point);
    const double at_once = at_rest.swelling * (1 - delay.share);
    const double per_stress = 1 / (point.stress + at_rest.offset);
    return from_natural_strain(
        {.compression = at_once * log_ratio + delayed.value + (plastic.value - at_rest.plastic(first, point).value),
         .tangent = (at_once + delayed.slope + plastic.slope * growth.slope) * per_stress,
         .plastic = growth.value,
         .plastic_tangent = growth.slope * per_stress,
         .further = {delayed.value},
         .further_tangent = {delayed.slope * per_stress}},
        point);
  }

  [[nodiscard]] Response first_loading(const Point& point) const {
    return ShiftedCurve<GradualCurve<Shape>>{at_rest}.first_loading(point);
  }

  [[nodiscard]] GradualCurve<Shape> curve() const { return at_rest; }
  [[nodiscard]] double reference_time(double /*initial_void_ratio*/) const { return std::exp(log_reference_time); }
  void scale_creep_rate(double log_factor) { log_reference_time -= log_factor; }
};

inline KeyList gradual_keys(KeyList own) {
  own.insert(own.begin(), {&a_key, &b_key, &c_key});
  own.insert(own.end(), {&bend_key, &delayed_share_key, &delay_time_key, &delay_spread_key, &stress_offset_key,
                         &age_key, &reference_time_key});
  return own;
}

/// `shape.slope` is set here, to that of P far past yield.
template <class Shape>
std::shared_ptr<const Law> make_gradual_law(Parameters& parameters, Shape shape) {
  const auto [slopes, creep] = read_natural_slopes(parameters);
  shape.slope = slopes.plastic();
  const double ratio = creep / slopes.plastic();
  const double log_reference_time = std::log(parameters.number(reference_time_key));
  const DelayedRecovery delay = read_delayed_recovery(parameters, delayed_share_key);
  const GradualCurve<Shape> curve{shape,
                                  slopes.elastic,
                                  ratio,
                                  larger(parameters.number(bend_key), 1e-12),
                                  parameters.number(stress_offset_key),
                                  ratio * (std::log(parameters.number(age_key)) - log_reference_time)};
  return make_creeping_law(GradualYield<Shape>{curve, delay, log_reference_time});
}

}  // namespace oedo::compression
