#include "models/plasticity.hpp"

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

/// The same at the greatest stress so far, which is at first the initial stress, and with mv_unloading below it. Its
/// state is the plastic strain.
struct LinearWithUnloading {
  double mv;
  double mv_unloading;

  [[nodiscard]] static Traits traits() { return {.kinked = true}; }

  [[nodiscard]] Response respond(const Point& point, const Step& /*step*/) const {
    const double added = point.stress - point.initial_stress;
    const double volume = 1 + point.initial_void_ratio;
    // These slopes are by the stress itself.
    const Sloped plastic = yield_at_once({(mv - mv_unloading) * added, mv - mv_unloading}, point);
    return {.compression = volume * (mv_unloading * added + plastic.value),
            .tangent = volume * (mv_unloading + plastic.slope),
            .plastic = plastic.value,
            .plastic_tangent = plastic.slope};
  }
};

std::shared_ptr<const Law> make(Parameters& parameters, const VoidRatio& /*void_ratio*/) {
  const double mv = parameters.number(mv_key);
  const Key& key = given_of(parameters, unloading_modulus_key, mv_unloading_key);
  if (!parameters.has(key)) return make_law(Linear{mv});
  const bool is_modulus = &key == &unloading_modulus_key;
  const double mv_unloading = is_modulus ? 1 / parameters.number(key) : parameters.number(key);
  if (mv_unloading > mv * (1 + 1e-12)) {
    parameters.refuse(key, "makes the soil softer in unloading than " + parameters.quote(mv_key) +
                               " does in loading. " +
                               (is_modulus ? "Raise it to 1 / mv or more." : "Lower it to mv or less."));
  }
  return make_law(LinearWithUnloading{mv, smaller(mv_unloading, mv)});
}

}  // namespace

Entry linear() {
  return {.name = "linear",
          .description = "Strain in proportion to effective stress, as in Terzaghi's theory.",
          .keys = {&mv_key, &unloading_modulus_key, &mv_unloading_key},
          .starting_keys = {&mv_key},
          .make = make,
          .strain_formula = "ε = mv (σ′f − σ′0)."};
}

}  // namespace oedo::compression
