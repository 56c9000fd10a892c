#include "models/compression_indices.hpp"
#include "models/compression_law.hpp"

namespace oedo::compression {
namespace {

/// e = e0 - (1 + e0) mv (stress - initial stress)
struct Linear {
  double mv;

  [[nodiscard]] static Traits traits() { return {}; }

  [[nodiscard]] Response respond(const Point& point, const Step& /*step*/) const {
    const double tangent = (1 + point.initial_void_ratio) * mv;
    return {.compression = tangent * (point.stress - point.initial_stress), .tangent = tangent};
  }
};

}  // namespace

Entry linear() {
  return {.name = "linear",
          .description = "Strain in proportion to effective stress, as in Terzaghi's theory.",
          .keys = {&mv_key},
          .make = [](Parameters& parameters, const VoidRatio& /*void_ratio*/) {
            return make_law(Linear{parameters.number(mv_key)});
          }};
}

}  // namespace oedo::compression
