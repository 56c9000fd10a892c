#include "models/plasticity.hpp"

namespace oedo::compression {
namespace {

constexpr Key natural_mv_key{.name = "mv",
                             .dimension = dimension::compressibility,
                             .allowed = positive,
                             .usual = {1e-6, 0.05},
                             .example = "1 1/MPa",
                             .meaning = "Coefficient of volume compressibility, on the current height",
                             .role = KeyRole::compressibility};

/// -de/d(stress) = mv (1 + e)
struct NaturalLinear {
  double mv;

  [[nodiscard]] Traits traits() const { return {.curvature_per_stress = mv}; }

  [[nodiscard]] Response respond(const Point& point, const Step& /*step*/) const {
    return from_natural_strain({.compression = mv * (point.stress - point.initial_stress), .tangent = mv}, point);
  }
};

}  // namespace

Entry natural_linear() {
  return {
      .name = "natural-linear",
      .description = "Natural strain in proportion to effective stress, as in Xie and Leo's solution for large strain.",
      .keys = {&natural_mv_key},
      .make =
          [](Parameters& parameters, const VoidRatio& /*void_ratio*/) {
            return make_law(NaturalLinear{parameters.number(natural_mv_key)});
          },
      .strain_formula = "ε = 1 − exp(−mv (σ′f − σ′0))."};
}

}  // namespace oedo::compression
