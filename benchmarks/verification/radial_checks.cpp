#include "models/closed_forms/radial.hpp"
#include "models/closed_forms/vertical.hpp"
#include "verification/check.hpp"
#include "verification/linear_specimen.hpp"

namespace oedo::verification {
namespace {

using namespace closed_form;
using namespace linear_specimen;

constexpr double radial_time = square(2 * radius) / ch;

/// An n of zero is drainage to the rim.
std::string drain(double n, std::string_view strain) {
  if (n == 0) return fmt::format("[drain]\nposition = 'rim'\nstrain = '{}'\n", strain);
  return fmt::format("[drain]\ndiameter = \"{} m\"\nstrain = \"{}\"\n", 2 * radius / n, strain);
}

/// Compares the degree of consolidation with `degree(time)`.
Check load_step_check(std::string name, std::string_view drainage, double n, const std::string& drain_table,
                      const std::function<double(double)>& degree) {
  std::vector<double> times{0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2};
  for (double& time : times) time *= radial_time;
  return {
      std::move(name), n > 0 ? fmt::format("U, n = {}", n) : "U",
      body(drainage) + drain_table + load_step(times.back()) + output_times(times), [degree](const Solution& solution) {
        return worst(solution.history, [&](const Row& row) { return row.strain / final_strain - degree(row.time); });
      }};
}

/// Seah and Juirnarongrit's cell, on the radial mesh, long after the transient.
void add_radial_crs(std::vector<Check>& checks) {
  constexpr double drain_radius = 0.005;
  constexpr double port = 0.013;
  constexpr double rate = 1e-6;
  static constexpr RadialCrs exact{radius / drain_radius};
  const std::string text = body("none") + drain(exact.n, "free") + strain_rate_stage(rate, 4 * radial_time) +
                           output_times({4 * radial_time}) + fmt::format("radii = \"{} m\"\n", port);
  const auto add = [&](std::string name, std::string_view symbol, double value, double (*measure)(const Row&)) {
    checks.push_back({std::move(name), fmt::format("{} = {:.5f}", symbol, value), text,
                      [=](const Solution& solution) { return std::abs(measure(solution.history.back()) - value); }});
  };
  add("radial-crs-alpha", "α", exact.alpha(),
      [](const Row& row) { return ch * mv * row.base_excess_pressure / (rate * square(radius)); });
  add("radial-crs-beta", "β", exact.beta(),
      [](const Row& row) { return row.mean_excess_pressure / row.base_excess_pressure; });
  add("radial-crs-port", "u_a/u_b", exact.pressure_ratio(port / drain_radius),
      [](const Row& row) { return row.probes.front().excess_pressure / row.base_excess_pressure; });
}

/// Hansbo (1981), with n, s, the smear ratio and mu from the tests of Rohan Walker's geotecha.
void add_hansbo(std::vector<Check>& checks) {
  for (const auto& [n, s, ratio, mu] :
       {std::array{5.0, 1.5, 1.6, 1.159679143}, std::array{100.0, 8.0, 4.0, 10.07573309}}) {
    const std::string smear = fmt::format("smear_diameter = '{} m'\nsmear_ratio = {}\n", 2 * radius * s / n, ratio);
    checks.push_back(
        load_step_check(fmt::format("hansbo-{}", n), "none", n, drain(n, "equal") + smear,
                        [factor = mu](double time) { return 1 - std::exp(-8 * time / radial_time / factor); }));
    checks.back().order_in = Order::time;

    // In steady CRS the strain rate is the same at every radius, so the radial mesh must give the same mu.
    constexpr double rate = 1e-6;
    checks.push_back({fmt::format("hansbo-{}-mesh", n), fmt::format("μ / {:.5f}, in free strain", mu),
                      body("none") + drain(n, "free") + smear + strain_rate_stage(rate, 20 * radial_time) +
                          output_times({20 * radial_time}),
                      [factor = mu](const Solution& solution) {
                        return std::abs(2 * ch * mv * solution.history.back().mean_excess_pressure /
                                            (rate * square(radius)) / factor -
                                        1);
                      }});
    checks.back().cells = 64;  // The errors of the two zones nearly cancel, so the second order shows late.
  }
}

}  // namespace

/// The product of the two solutions is exact in free strain too.
Check carrillo_in_free_strain() {
  Check check =
      load_step_check("rz-carrillo", "top", 10, drain(10, "free"), [series = BarronFreeStrain(10)](double time) {
        return carrillo_degree(terzaghi_degree(cv * time / square(height)), series.degree(time / radial_time));
      });
  check.cells = 4;
  return check;
}

std::vector<Check> radial_checks() {
  std::vector<Check> checks;
  checks.push_back(load_step_check("barron-equal", "none", 10, drain(10, "equal"),
                                   [](double time) { return barron_equal_degree(10, time / radial_time); }));
  checks.back().order_in = Order::time;
  for (const double n : {5, 40}) {
    checks.push_back(
        load_step_check(fmt::format("barron-free-{}", n), "none", n, drain(n, "free"),
                        [series = BarronFreeStrain(n)](double time) { return series.degree(time / radial_time); }));
  }
  checks.push_back(load_step_check("carrillo", "top", 10, drain(10, "equal"), [](double time) {
    return carrillo_degree(terzaghi_degree(cv * time / square(height)), barron_equal_degree(10, time / radial_time));
  }));
  add_radial_crs(checks);
  add_hansbo(checks);
  checks.push_back(load_step_check("rowe-outward", "none", 0, drain(0, "free"),
                                   [](double time) { return rim_free_degree(time / radial_time); }));
  return checks;
}

}  // namespace oedo::verification
