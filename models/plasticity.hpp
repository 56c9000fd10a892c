#pragma once

#include "models/compression_indices.hpp"
#include "models/compression_law.hpp"
#include "models/wright_omega.hpp"

// The two ways in which plastic compression grows. Both start from the same `yield`: the plastic compression at which
// the present stress lies on the virgin line, or on the reference isotache.
namespace oedo::compression {

/// A quantity and its derivative by ln(stress).
struct Sloped {
  double value = 0;
  double slope = 0;
};

inline double log_stress_ratio(const Point& point) {
  return std::log(point.stress / point.initial_stress);
}
inline double log_stress_ratio(const Point& point, double offset) {
  return std::log((point.stress + offset) / (point.initial_stress + offset));
}

/// The yield of a straight virgin line: (Cc - Cr) log10(stress / initial preconsolidation pressure).
inline Sloped straight_yield(const Slopes& slopes, const Point& point, double log_ratio) {
  return {slopes.plastic() * (log_ratio - point.log_ocr), slopes.plastic()};
}

/// With no rate effect, plastic compression is the greatest yield so far.
inline Sloped yield_at_once(const Sloped& yield, const Point& point) {
  return {larger(yield.value, point.previous_plastic), yield.value >= point.previous_plastic ? yield.slope : 0};
}

/// Isotaches `spacing` apart per natural logarithm of rate:
///     d(plastic)/dt = spacing / reference_time * exp((yield - plastic) / spacing).
/// The implicit step has a closed form in Wright's omega function. It works in logarithms, because the rate goes as
/// stress to a power that can pass 100.
inline Sloped yield_by_creep(const Sloped& yield, double spacing, double log_reference_time, const Point& point,
                             const Step& step) {
  const double growth =
      wright_omega((yield.value - point.base_plastic) * (1 / spacing) - log_reference_time - step.log_rate_factor);
  return {point.base_plastic + spacing * growth, yield.slope * growth / (1 + growth)};
}

/// Adds the elastic part, elastic_slope * ln(stress / initial stress).
inline Response with_elasticity(double elastic_slope, double log_ratio, const Sloped& plastic, const Point& point) {
  const double per_stress = 1 / point.stress;
  return {.compression = elastic_slope * log_ratio + plastic.value,
          .tangent = (elastic_slope + plastic.slope) * per_stress,
          .plastic = plastic.value,
          .plastic_tangent = plastic.slope * per_stress};
}

/// Slope Cr below the greatest past stress and Cc at it.
inline Response log_linear_response(const Slopes& slopes, const Point& point) {
  const double log_ratio = log_stress_ratio(point);
  return with_elasticity(slopes.elastic, log_ratio, yield_at_once(straight_yield(slopes, point, log_ratio), point),
                         point);
}

/// Turns a response in natural strain, -ln((1 + e) / (1 + e0)), into one in void ratio.
inline Response from_natural_strain(Response response, const Point& point) {
  const double volume = (1 + point.initial_void_ratio) * std::exp(-response.compression);
  response.compression = 1 + point.initial_void_ratio - volume;
  response.tangent *= volume;
  return response;
}

/// Straight lines of recompression and virgin compression, as the Curve of hypothesis_a.hpp.
template <bool InNaturalStrain>
struct StraightCurve {
  static constexpr double offset = 0;
  Slopes slopes;
  double creep_slope;

  [[nodiscard]] static Traits traits() { return {.logarithmic = true, .curvature = 1}; }
  [[nodiscard]] double spacing() const { return creep_slope / slopes.plastic(); }
  [[nodiscard]] double recompression_creep() const { return creep_slope * slopes.elastic / slopes.virgin; }
  [[nodiscard]] static double initial_log_yield(const Point& point) { return point.log_ocr; }
  [[nodiscard]] Sloped elastic(double log_ratio, const Point& /*point*/) const {
    return {slopes.elastic * log_ratio, slopes.elastic};
  }
  [[nodiscard]] Sloped plastic(double record, const Point& point) const {
    return straight_yield(slopes, point, record);
  }
  [[nodiscard]] static Response in_void_ratio(const Response& response, const Point& point) {
    return InNaturalStrain ? from_natural_strain(response, point) : response;
  }
};

/// -de/dt = Cr / ln10 * (d stress/dt) / stress + de_c/dt
/// de_c/dt = Calpha / (ln10 t_ref) * (stress / p)^((Cc - Cr) / Calpha),   p = p0 * 10^(e_c / (Cc - Cr))
template <bool InNaturalStrain>
struct Isotaches {
  using Curve = StraightCurve<InNaturalStrain>;
  Slopes slopes;
  double creep_slope;
  double log_reference_time;

  [[nodiscard]] Traits traits() const {
    return {.logarithmic = true, .curvature = slopes.virgin / creep_slope, .creeps = true};
  }

  [[nodiscard]] Response respond(const Point& point, const Step& step) const {
    const double log_ratio = log_stress_ratio(point);
    const Sloped yield = straight_yield(slopes, point, log_ratio);
    const Sloped creep = yield_by_creep(yield, creep_slope, log_reference_time, point, step);
    return Curve::in_void_ratio(with_elasticity(slopes.elastic, log_ratio, creep, point), point);
  }

  [[nodiscard]] Response first_loading(const Point& point) const {
    return Curve::in_void_ratio(log_linear_response(slopes, point), point);
  }

  [[nodiscard]] Curve curve() const { return {slopes, creep_slope}; }
  [[nodiscard]] double reference_time(double /*initial_void_ratio*/) const { return std::exp(log_reference_time); }
  void scale_creep_rate(double log_factor) { log_reference_time -= log_factor; }
};

}  // namespace oedo::compression
