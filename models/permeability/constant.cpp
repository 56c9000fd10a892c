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
  return {.name = "constant",
          .description = "Permeability does not change.",
          .keys = {},
          .make = [](Parameters& parameters, const Context& context) {
            return make_law(Constant{read_anchor(parameters, context, false).permeability});
          }};
}

}  // namespace oedo::permeability
