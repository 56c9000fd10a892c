#include "models/gradual_yield.hpp"

namespace oedo::compression {
namespace {

struct StraightLine {
  double slope = 0;
  [[nodiscard]] Sloped operator()(double past) const { return {slope * past, slope}; }
};

}  // namespace

Entry gradual() {
  return {.name = "gradual",
          .description =
              "oedo's own law: `abc` with a gradual yield, creep below σ'p, and swelling that takes time. σ'p is where "
              "the lines of slope `a` and `b` meet. With `bend`, `delayed_share` and `stress_offset` at 0 it is `abc`.",
          .keys = gradual_keys({}),
          .has_preconsolidation = true,
          .make = [](Parameters& parameters, const VoidRatio& /*void_ratio*/) {
            return make_gradual_law(parameters, StraightLine{});
          }};
}

}  // namespace oedo::compression
