#include "models/hypothesis_a.hpp"

namespace oedo::compression {

/// The isotache law, in natural strain in place of void ratio.
Entry abc() {
  return {
      .name = "abc",
      .description = "Den Haan's isotache law in natural strain, which suits the large strains of peat.",
      .keys = {&a_key, &b_key, &c_key, &reference_time_key},
      .has_preconsolidation = true,
      .make =
          [](Parameters& parameters, const VoidRatio& /*void_ratio*/) {
            const auto [slopes, creep] = read_natural_slopes(parameters);
            return make_creeping_law(Isotaches<true>{slopes, creep, std::log(parameters.number(reference_time_key))});
          },
      .strain_formula =
          "ε = 1 − exp(−n). The natural strain n is a ln(σ′f / σ′0) if σ′f is below σ′p, and otherwise a ln(σ′p / σ′0) "
          "+ b ln(σ′f / σ′p)."};
}

}  // namespace oedo::compression
