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
          .keys = {&kv_key, &kh_key},
          .make = [](Parameters& parameters, Direction direction) {
            return make_law(Constant{read_directed(parameters, direction, kv_key, kh_key)});
          }};
}

}  // namespace oedo::permeability
