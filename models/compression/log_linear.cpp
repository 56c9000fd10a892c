#include "models/plasticity.hpp"

namespace oedo::compression {
namespace {

struct LogLinear {
  Slopes slopes;

  [[nodiscard]] static Traits traits() { return {.logarithmic = true, .kinked = true, .curvature = 1}; }

  [[nodiscard]] Response respond(const Point& point, const Step& /*step*/) const {
    return log_linear_response(slopes, point);
  }
};

}  // namespace

Entry log_linear() {
  return {.name = "log-linear",
          .description = "Slope Cr below the greatest past stress and Cc at it. No creep.",
          .keys = {&cc_key, &cr_key, &cc_strain_key, &cr_strain_key},
          .has_preconsolidation = true,
          .make = [](Parameters& parameters, const VoidRatio& void_ratio) {
            return make_law(LogLinear{read_slopes(parameters, void_ratio)});
          }};
}

}  // namespace oedo::compression
