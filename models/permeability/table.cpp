#include "models/monotone_curve.hpp"
#include "models/permeability_law.hpp"

namespace oedo::permeability {
namespace {

constexpr Key void_ratio_column{.name = "void ratio", .allowed = positive};
constexpr Key permeability_column{
    .name = "permeability", .dimension = dimension::permeability, .allowed = positive, .usual = kv_key.usual};
constexpr Key curve_key{.name = "curve",
                        .kind = KeyKind::pairs,
                        .columns = {&void_ratio_column, &permeability_column},
                        .example = R"([[1.2, "1e-10 m/s"], [2.5, "2e-9 m/s"]])",
                        .meaning = "Vertical permeability against void ratio, both rising"};
constexpr Key horizontal_curve_key{.name = "horizontal_curve",
                                   .kind = KeyKind::pairs,
                                   .columns = curve_key.columns,
                                   .meaning = "The same for the horizontal permeability; `curve` if left out"};

constexpr Key factor_key{.name = "factor",
                         .allowed = positive,
                         .fallback = "1",
                         .meaning = "Multiplies every permeability of both curves. A forecast varies it",
                         .role = KeyRole::permeability,
                         .basis = Basis::measured_curve};

struct Table {
  MonotoneCurve log_permeability;
  Range range;

  [[nodiscard]] Response respond(double /*initial_void_ratio*/, double void_ratio) const {
    const auto [value, slope, curvature] = log_permeability(void_ratio);
    return {std::exp(value), slope};
  }
  [[nodiscard]] Range void_ratios() const { return range; }
};

std::shared_ptr<const Law> make(Parameters& parameters, const Context& context) {
  context.void_ratio.require(parameters, law_key);
  std::vector<double> void_ratios;
  std::vector<double> logs;
  const double factor = parameters.number(factor_key);
  const bool own_curve = context.direction == Direction::horizontal && parameters.has(horizontal_curve_key);
  for (const auto& [void_ratio, permeability] :
       parameters.pairs(own_curve ? horizontal_curve_key : curve_key, Trend::rising)) {
    void_ratios.push_back(void_ratio);
    logs.push_back(std::log(factor * permeability));
  }
  // The soil may start on the last point, so it leaves the table only when it is 0.1 % beyond.
  return make_law(Table{{void_ratios, logs}, {0.999 * void_ratios.front(), 1.001 * void_ratios.back()}});
}

}  // namespace

Entry table() {
  return {.name = "table",
          .description =
              "Measured values, interpolated smoothly and monotonically in log k. It takes none of the common keys.",
          .keys = {&curve_key, &horizontal_curve_key, &factor_key},
          .make = make};
}

}  // namespace oedo::permeability
