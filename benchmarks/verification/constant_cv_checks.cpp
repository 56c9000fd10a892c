#include <fmt/core.h>

#include <boost/math/tools/roots.hpp>

#include "models/closed_forms/radial.hpp"
#include "models/closed_forms/vertical.hpp"
#include "models/lists.hpp"
#include "verification/check.hpp"

// A clay whose coefficient of consolidation stays as it is given, under a load that makes it four times as stiff.
namespace oedo::verification {
namespace {

constexpr double clay_cv = 1 / year;
constexpr double clay_height = 0.02;
constexpr double first_stress = 50;
constexpr double last_stress = 200;

std::string clay_case(std::string_view specimen, double ocr, std::string_view rest, const std::vector<double>& times) {
  return fmt::format(R"(
specimen = {{ height = "{} m", initial_stress = "{} kPa", {} }}
stage = [{{ stress = "{} kPa", duration = "{} s" }}]
{}
[soil]
model = "log-linear"
void_ratio = 2
OCR = {}
Cc = 1.5
Cr = 0.15
permeability = {{ law = "constant-cv", cv = "1 m2/yr" }}
)",
                     clay_height, first_stress, specimen, last_stress, times.back(), rest, ocr) +
         output_times(times);
}

/// For a normally consolidated clay.
const double last_strain = 1.5 / 3 * std::log10(last_stress / first_stress);

std::vector<double> times_of(const std::vector<double>& factors, double length) {
  return transformed(factors, [=](double factor) { return factor * square(length) / clay_cv; });
}

Check constant_cv_davis_raymond() {
  const std::vector<double> times = times_of({0.01, 0.03, 0.1, 0.2, 0.5, 1, 2}, clay_height);
  return {"constant-cv-davis-raymond", "U and u_b / load",
          clay_case(R"(drainage = "top")", 1, R"(solver.kinematics = "small")", times), [](const Solution& solution) {
            return worst(solution.history, [](const Row& row) {
              const double factor = clay_cv * row.time / square(clay_height);
              const double pressure = row.base_excess_pressure / (last_stress - first_stress);
              return std::max(
                  std::abs(row.strain / last_strain - closed_form::terzaghi_degree(factor)),
                  std::abs(pressure - closed_form::davis_raymond_pressure(1, factor, last_stress / first_stress)));
            });
          }};
}

/// In equal strain the pressure falls as in Barron's linear soil, on any compression curve. This one yields on the way.
Check constant_cv_barron() {
  constexpr double diameter = 0.1;
  const std::vector<double> times = times_of({0.01, 0.03, 0.1, 0.2, 0.5, 1}, diameter);
  return {
      .name = "constant-cv-barron",
      .compares = "U by pressure",
      .case_text = clay_case(R"(drainage = "none", diameter = "100 mm")", 1.5, R"(drain.diameter = "10 mm")", times),
      .error =
          [](const Solution& solution) {
            return worst(solution.history, [](const Row& row) {
              return 1 - row.mean_excess_pressure / (last_stress - first_stress) -
                     closed_form::barron_equal_degree(10, clay_cv * row.time / square(diameter));
            });
          },
      .order_in = Order::none};
}

/// With a constant cv, Mikasa's equation is linear diffusion of 1 / (1 + e) in a frame at rest, below a surface that
/// moves. Until the base is felt, the settlement is 2 r sqrt(cv t), where sqrt(pi) r exp(r^2) erfc(r) is the final
/// strain.
Check constant_cv_mikasa() {
  const auto miss = [](double r) { return std::sqrt(pi) * r * std::exp(r * r) * std::erfc(r) - last_strain; };
  const double root = boost::math::tools::bisect(miss, 0.0, 2.0, boost::math::tools::eps_tolerance<double>(40)).first;
  return {"constant-cv-mikasa", "settlement / final settlement",
          clay_case(R"(drainage = "top")", 1, "", times_of({0.003, 0.01, 0.02, 0.04, 0.06}, clay_height)),
          [root](const Solution& solution) {
            return worst(solution.history, [&](const Row& row) {
              return (row.settlement - 2 * root * std::sqrt(clay_cv * row.time)) / (last_strain * clay_height);
            });
          }};
}

}  // namespace

std::vector<Check> constant_cv_checks() {
  return {constant_cv_davis_raymond(), constant_cv_barron(), constant_cv_mikasa()};
}

}  // namespace oedo::verification
