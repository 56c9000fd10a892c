#include "models/permeability_law.hpp"

namespace oedo::permeability {
namespace {

constexpr Key exponent_key{.name = "exponent",
                           .allowed = {0, 100},
                           .usual = {1, 20},
                           .example = "4",
                           .meaning = "The power n",
                           .role = KeyRole::permeability_slope};
constexpr Key base_key{.name = "of",
                       .kind = KeyKind::choice,
                       .choices = "e|1+e",
                       .fallback = "e",
                       .meaning = "What is raised to the power"};

/// k = k_ref * ((offset + e) / (offset + e_ref))^n
struct Power {
  Anchor anchor;
  double exponent;
  double offset;

  [[nodiscard]] Response respond(double initial_void_ratio, double void_ratio) const {
    const double base = larger(offset + void_ratio, least_voids);
    return {
        anchor.permeability * std::exp(exponent * std::log(base / (offset + anchor.void_ratio(initial_void_ratio)))),
        exponent / base};
  }
};

std::shared_ptr<const Law> make(Parameters& parameters, const Context& context) {
  const bool of_void_ratio = parameters.choice(base_key) == 0;
  if (of_void_ratio) context.void_ratio.require(parameters, base_key, R"(, or set of = "1+e")");
  return make_law(Power{read_anchor(parameters, context), parameters.number(exponent_key), of_void_ratio ? 0.0 : 1.0});
}

}  // namespace

Entry power() {
  return {.name = "power",
          .description = "k in proportion to eⁿ, or to (1 + e)ⁿ.",
          .keys = {&exponent_key, &base_key},
          .make = make};
}

}  // namespace oedo::permeability
