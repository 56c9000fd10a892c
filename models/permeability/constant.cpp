#include "models/permeability_law.hpp"

namespace oedo::permeability {
namespace {

struct Constant {
  double permeability;

  [[nodiscard]] Response respond(double /*initial_void_ratio*/, double /*void_ratio*/) const {
    return {permeability, 0};
  }
};

}  // namespace

Entry constant() {
  return {
      .name = "constant",
      .description =
          "Constant k. The coefficient of consolidation then changes as the soil stiffens, even if k is given as `cv`.",
      .keys = {},
      .make = [](Parameters& parameters, const Context& context) {
        return make_law(Constant{read_anchor(parameters, context, false).permeability});
      }};
}

}  // namespace oedo::permeability
