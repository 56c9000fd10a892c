#include <fmt/format.h>

#include "verification/check.hpp"

// Compression laws against their integrals. The soils are assumed.
namespace oedo::verification {
namespace {

constexpr double start_stress = 20;
constexpr double yield_pressure = 60;

/// A specimen with no void ratio, which consolidates fully under each load. `below` is the exact strain from the
/// initial stress, and `beyond` that from the preconsolidation pressure.
Check janbu_form(std::string_view form, std::string_view keys, double (*below)(double), double (*beyond)(double)) {
  const std::string text = fmt::format(R"(
specimen = {{ height = "20 mm", drainage = "both", initial_stress = "{} kPa" }}
stage = [{{ stress = ["35 kPa", "55 kPa", "80 kPa", "130 kPa", "250 kPa", "500 kPa"], duration = "10 d" }}]
[soil]
model = "janbu"
preconsolidation = "{} kPa"
permeability = {{ law = "constant", kv = "1e-9 m/s" }}
{}
)",
                                       start_stress, yield_pressure, keys);
  return {.name = fmt::format("janbu-{}", form),
          .compares = "strain / integral of dσ'/M, under six loads",
          .case_text = text,
          .error =
              [=](const Solution& solution) {
                return worst(solution.stages, [&](const StageResult& stage) {
                  const double stress = stage.end.total_stress;
                  const double exact =
                      below(std::min(stress, yield_pressure)) + beyond(std::max(stress, yield_pressure));
                  return stage.end.strain / exact - 1;
                });
              },
          .order_in = Order::none};
}

double by_constant_modulus(double stress) {
  return (stress - start_stress) / 4000;
}

}  // namespace

std::vector<Check> law_checks() {
  return {janbu_form("norwegian", "M0 = '4 MPa'\nm = 18\nreference_stress = '25 kPa'", by_constant_modulus,
                     [](double stress) { return std::log((stress - 25) / (yield_pressure - 25)) / 18; }),
          janbu_form("swedish", "M0 = '4 MPa'\nML = '500 kPa'\nlimit_stress = '100 kPa'\nm = 12", by_constant_modulus,
                     [](double stress) {
                       return (std::min(stress, 100.0) - yield_pressure) / 500 +
                              std::log(1 + 12 * std::max(stress - 100, 0.0) / 500) / 12;
                     }),
          janbu_form(
              "finnish", "m_recompression = 60\nbeta_recompression = 0.5\nm = 8\nbeta = -0.4",
              [](double stress) { return (std::sqrt(stress / 100) - std::sqrt(start_stress / 100)) / (60 * 0.5); },
              [](double stress) {
                return (std::pow(stress / 100, -0.4) - std::pow(yield_pressure / 100, -0.4)) / (8 * -0.4);
              })};
}

}  // namespace oedo::verification
