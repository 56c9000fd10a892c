#include "models/plasticity.hpp"

namespace oedo::compression {
namespace {

/// Log-linear, and after the end of primary consolidation at t_p, e also falls by Calpha log10(t / t_p).
/// The solver finds t_p and keeps the clock; the law says how fast each point then creeps.
struct EndOfPrimary {
  Slopes slopes;
  double creep_slope;

  [[nodiscard]] static Traits traits() {
    return {.logarithmic = true, .kinked = true, .curvature = 1, .creeps_after_primary = true};
  }

  [[nodiscard]] Response respond(const Point& point, const Step& /*step*/) const {
    return log_linear_response(slopes, point);
  }

  /// Calpha in proportion to the local slope: all of it on the virgin line, and Cr / Cc of it below.
  [[nodiscard]] Secondary secondary(const Point& point) const {
    return {creep_slope, creep_slope * slopes.elastic / slopes.virgin,
            standing_of(straight_yield(slopes, point, log_stress_ratio(point)), point)};
  }
};

}  // namespace

Entry end_of_primary() {
  return {.name = "end-of-primary",
          .description = "Hypothesis A: log-linear, with creep only after primary consolidation under a constant load.",
          .keys = {&cc_key, &cr_key, &calpha_key, &cc_strain_key, &cr_strain_key, &calpha_strain_key},
          .has_preconsolidation = true,
          .make = [](Parameters& parameters, const VoidRatio& void_ratio) {
            const Slopes slopes = read_slopes(parameters, void_ratio);
            return make_law(EndOfPrimary{slopes, read_creep_slope(parameters, void_ratio, slopes)});
          }};
}

}  // namespace oedo::compression
