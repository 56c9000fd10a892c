#include "models/permeability_law.hpp"

namespace oedo::permeability {
namespace {

/// k in proportion to e^3 / (1 + e)
struct KozenyCarman {
  Anchor anchor;

  [[nodiscard]] Response respond(double initial_void_ratio, double void_ratio) const {
    const auto shape = [](double e) { return e * e * e / (1 + e); };
    const double e = larger(void_ratio, least_voids);
    return {anchor.permeability * shape(e) / shape(anchor.void_ratio(initial_void_ratio)), 3 / e - 1 / (1 + e)};
  }
};

}  // namespace

Entry kozeny_carman() {
  return {.name = "kozeny-carman",
          .description = "k in proportion to e³ / (1 + e).",
          .keys = {},
          .make = [](Parameters& parameters, const Context& context) {
            context.void_ratio.require(parameters, law_key);
            return make_law(KozenyCarman{read_anchor(parameters, context)});
          }};
}

}  // namespace oedo::permeability
