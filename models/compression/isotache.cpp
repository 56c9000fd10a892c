#include "models/plasticity.hpp"

namespace oedo::compression {
namespace {

/// -de/dt = Cr / ln10 * (d stress/dt) / stress + de_c/dt
/// de_c/dt = Calpha / (ln10 t_ref) * (stress / p)^((Cc - Cr) / Calpha),   p = p0 * 10^(e_c / (Cc - Cr))
struct Isotache {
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
    return with_elasticity(slopes.elastic, log_ratio, creep, point);
  }
};

}  // namespace

Entry isotache() {
  return {.name = "isotache",
          .description = "Hypothesis B: the soil creeps at all times, at a rate set by its stress and void ratio.",
          .keys = {&cc_key, &cr_key, &calpha_key, &reference_time_key},
          .has_preconsolidation = true,
          .make = [](Parameters& parameters) {
            const Slopes slopes = read_slopes(parameters);
            return make_law(Isotache{slopes, read_creep_slope(parameters, slopes),
                                     std::log(parameters.number(reference_time_key))});
          }};
}

}  // namespace oedo::compression
