#include "models/gradual_yield.hpp"

namespace oedo::compression {
namespace {

constexpr Key structure_key{
    .name = "structure",
    .allowed = {0, 2},
    .usual = {0, 1},
    .example = "0.08",
    .meaning = "The natural strain by which the curve at last falls below a line of slope `b` through σ'p",
    .role = KeyRole::structure};
constexpr Key range_key{.name = "structure_range",
                        .allowed = {0.05, 5},
                        .fallback = "0.6",
                        .meaning = "The rise in ln σ' past yield over which 63 % of the structure is lost"};

struct BreakingStructure {
  double structure;
  double range;
  double slope = 0;
  [[nodiscard]] Sloped operator()(double past) const {
    const double left = structure * std::exp(-past / range);
    return {slope * past + structure - left, slope + left / range};
  }
};

}  // namespace

Entry structured() {
  return {.name = "structured",
          .description =
              "`gradual` for a sensitive clay, whose curve is steepest just past yield. Creep is steepest there too, "
              "and `b` and `c` are the slopes when the structure has gone.",
          .keys = gradual_keys({&structure_key, &range_key}),
          .has_preconsolidation = true,
          .make = [](Parameters& parameters, const VoidRatio& /*void_ratio*/) {
            return make_gradual_law(parameters,
                                    BreakingStructure{parameters.number(structure_key), parameters.number(range_key)});
          }};
}

}  // namespace oedo::compression
