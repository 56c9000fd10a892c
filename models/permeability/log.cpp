#include "models/permeability_law.hpp"

namespace oedo::permeability {
namespace {

constexpr Key ck_key{.name = "Ck",
                     .allowed = positive,
                     .usual = {0.05, 15},
                     .example = "1.0",
                     .meaning = "The fall in void ratio that divides the vertical permeability by ten",
                     .role = KeyRole::permeability_slope,
                     .basis = Basis::void_ratio};
constexpr Key ckh_key{.name = "Ckh",
                      .allowed = positive,
                      .usual = ck_key.usual,
                      .example = "1.4",
                      .meaning = "The same for the horizontal permeability; `Ck` if left out",
                      .role = KeyRole::horizontal_permeability_slope,
                      .basis = Basis::void_ratio};
constexpr Key ck_strain_key{
    .name = "Ck_strain",
    .allowed = positive,
    .usual = {0.03, 2},
    .example = "0.35",
    .meaning = "The strain that does so, Ck / (1 + e0), in place of `Ck`; it needs no void ratio",
    .role = KeyRole::permeability_slope,
    .basis = Basis::strain,
    .in_place_of = ck_key.name};
constexpr Key ckh_strain_key{.name = "Ckh_strain",
                             .allowed = positive,
                             .usual = ck_strain_key.usual,
                             .example = "0.45",
                             .meaning = "The same in place of `Ckh`",
                             .role = KeyRole::horizontal_permeability_slope,
                             .basis = Basis::strain,
                             .in_place_of = ckh_key.name};

/// k = k_ref * 10^((e - e_ref) / Ck)
struct Log {
  Anchor anchor;
  double log_slope;

  [[nodiscard]] Response respond(double initial_void_ratio, double void_ratio) const {
    return {anchor.permeability * std::exp(log_slope * (void_ratio - anchor.void_ratio(initial_void_ratio))),
            log_slope};
  }
};

std::shared_ptr<const Law> make(Parameters& parameters, const Context& context) {
  const bool own_index =
      context.direction == Direction::horizontal && (parameters.has(ckh_key) || parameters.has(ckh_strain_key));
  const double index = own_index ? context.void_ratio.read_index(parameters, ckh_key, ckh_strain_key)
                                 : context.void_ratio.read_index(parameters, ck_key, ck_strain_key);
  return make_law(Log{read_anchor(parameters, context), ln10 / index});
}

}  // namespace

Entry log() {
  return {.name = "log",
          .description = "log k is linear in the void ratio.",
          .keys = {&ck_key, &ckh_key, &ck_strain_key, &ckh_strain_key},
          .make = make};
}

}  // namespace oedo::permeability
