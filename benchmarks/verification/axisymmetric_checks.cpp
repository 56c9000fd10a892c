#include <fmt/format.h>

#include "verification/check.hpp"

namespace oedo::verification {
namespace {

/// A manufactured solution in finite strain, for a natural-linear soil whose permeability falls sixfold, with vertical
/// and radial flow. The source is whatever makes pressure() solve the equation; it is found here by differences.
namespace manufactured {

constexpr double inner = 0.25;
constexpr double outer = 1;
constexpr double duration = 1e6;
constexpr double load = 100;
constexpr double mv = 3e-3;
constexpr double kv = 2e-8;
constexpr double kh = 5e-8;

/// Zero at the top and at the drain, and flat at the base and at the rim.
double pressure(double radius, double depth, double time) {
  return 0.8 * load * square(time / duration) * std::sin(pi / 2 * depth) *
         std::sin(pi / 2 * (radius - inner) / (outer - inner));
}

double stretch(double radius, double depth, double time) {
  return std::exp(-mv * (load * time / duration - pressure(radius, depth, time)));
}

template <class Function>
double slope(Function function, double at, double step) {
  return (function(at + step) - function(at - step)) / (2 * step);
}

double source(double radius, double depth, double time) {
  constexpr double step = 1e-4;
  // With e0 = 2 and Ck = 1, k goes as 10^(3 (stretch - 1)).
  const auto mobility = [&](double r, double z) { return std::pow(10, 3 * (stretch(r, z, time) - 1)) / 9.81; };
  const auto vertical = [&](double z) {
    return kv * mobility(radius, z) / stretch(radius, z, time) *
           slope([&](double x) { return pressure(radius, x, time); }, z, step);
  };
  const auto radial = [&](double r) {
    return r * kh * mobility(r, depth) * slope([&](double x) { return pressure(x, depth, time); }, r, step);
  };
  return slope([&](double t) { return stretch(radius, depth, t); }, time, 10) - slope(vertical, depth, step) -
         stretch(radius, depth, time) / radius * slope(radial, radius, step);
}

/// The error is the root mean square over a lattice of probes, which lie between the nodes.
Check check(int degree) {
  std::vector<double> radii;
  std::vector<double> depths;
  for (int i = 0; i < 9; ++i) {
    depths.push_back((i + 0.37) / 9);
    radii.push_back(std::lerp(inner, outer, depths.back()));
  }
  const std::string text = fmt::format(R"(
specimen = {{ height = "1 m", diameter = "{} m", drainage = "top", initial_stress = "50 kPa" }}
drain = {{ diameter = "{} m", strain = "free" }}
stage = [{{ stress = "{} kPa", ramp = "{} s", duration = "{} s" }}]
solver.degree = {}
output = {{ times = "{} s", radii = ["{} m"], depths = ["{} m"] }}
[soil]
model = "natural-linear"
void_ratio = 2
mv = "{} 1/kPa"
permeability = {{ law = "log", kv = "{} m/s", kh = "{} m/s", Ck = 1 }}
)",
                                       2 * outer, 2 * inner, 50 + load, duration, duration, degree, duration,
                                       fmt::join(radii, " m\", \""), fmt::join(depths, " m\", \""), mv, kv, kh);
  return {.name = fmt::format("rz-manufactured-{}", degree),
          .compares = fmt::format("nonlinear u(r, z) / load, degree {}", degree),
          .case_text = text,
          .error =
              [=](const Solution& solution) {
                double sum = 0;
                std::size_t probe = 0;
                for (const double depth : depths) {
                  for (const double radius : radii)
                    sum += square(solution.history.back().probes[probe++].excess_pressure -
                                  pressure(radius, depth, duration));
                }
                return std::sqrt(sum / static_cast<double>(probe)) / load;
              },
          .cells = 8,
          .least_order = degree + 0.8,
          .options = {.water_source = source}};
}

}  // namespace manufactured
}  // namespace

std::vector<Check> axisymmetric_checks() {
  std::vector<Check> checks;
  for (const auto family : {vertical_checks, radial_checks}) {
    for (Check& check : family()) {
      constexpr std::array shared{"terzaghi-one-way", "terzaghi-one-way-isochrones",
                                  "barron-free-5",    "barron-free-40",
                                  "radial-crs-alpha", "radial-crs-beta",
                                  "radial-crs-port",  "rowe-outward"};
      if (std::find(shared.begin(), shared.end(), check.name) == shared.end()) continue;
      check.name = "rz-" + check.name;
      check.cells = 4;
      checks.push_back(std::move(check));
    }
  }
  checks.insert(checks.end(), {carrillo_in_free_strain(), manufactured::check(1), manufactured::check(2)});
  for (Check& check : checks) check.settings = {"solver.engine=axisymmetric"};
  return checks;
}

}  // namespace oedo::verification
