#include "models/permeability_law.hpp"

namespace oedo::permeability {
namespace {

constexpr Key ck_key{.name = "Ck",
                     .allowed = positive,
                     .usual = {0.05, 15},
                     .example = "1.0",
                     .meaning = "The fall in void ratio that divides the vertical permeability by ten"};
constexpr Key ckh_key{.name = "Ckh",
                      .allowed = positive,
                      .usual = ck_key.usual,
                      .example = "1.4",
                      .meaning = "The same for the horizontal permeability; `Ck` if left out"};

/// k = k0 * 10^((e - e0) / Ck)
struct Log {
  double initial_permeability;
  double log_slope;

  [[nodiscard]] Response respond(double initial_void_ratio, double void_ratio) const {
    return {initial_permeability * std::exp(log_slope * (void_ratio - initial_void_ratio)), log_slope};
  }
};

}  // namespace

Entry log() {
  return {.name = "log",
          .description = "k = kv · 10^((e − e0)/Ck).",
          .keys = {&kv_key, &kh_key, &ck_key, &ckh_key},
          .make = [](Parameters& parameters, Direction direction) {
            return make_law(Log{read_directed(parameters, direction, kv_key, kh_key),
                                ln10 / read_directed(parameters, direction, ck_key, ckh_key)});
          }};
}

}  // namespace oedo::permeability
