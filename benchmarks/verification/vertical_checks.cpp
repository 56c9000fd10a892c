#include "models/closed_forms/creep.hpp"
#include "models/closed_forms/vertical.hpp"
#include "verification/check.hpp"
#include "verification/linear_specimen.hpp"

namespace oedo::verification {
namespace {

using namespace closed_form;
using namespace linear_specimen;

/// From 8 % to 99 % consolidation.
std::vector<double> times_for_path(double path) {
  std::vector<double> times{0.005, 0.02, 0.05, 0.1, 0.197, 0.4, 0.848, 2};
  for (double& time : times) time *= square(path) / cv;
  return times;
}

void add_terzaghi(std::vector<Check>& checks, const std::string& name, std::string_view drainage, double path) {
  const std::vector<double> times = times_for_path(path);
  const std::string text = body(drainage) + load_step(times.back()) + output_times(times);
  const auto factor = [path](double time) { return cv * time / square(path); };
  checks.push_back({name, "U", text, [=](const Solution& solution) {
                      return worst(solution.history, [&](const Row& row) {
                        return row.strain / final_strain - terzaghi_degree(factor(row.time));
                      });
                    }});
  checks.push_back({name + "-isochrones", "u(z, t) / load", text, [=](const Solution& solution) {
                      return worst(solution.fields, [&](const Field& field) {
                        std::size_t point = 0;
                        if (field.time < times.front()) return 0.0;
                        return worst(solution.grid.depths, [&](double depth) {
                          const double from_face = std::min(depth, 2 * path - depth) / path;
                          const std::size_t first = point;
                          point += std::max<std::size_t>(solution.grid.radii.size(), 1);
                          return field.points[first].excess_pressure / increment -
                                 terzaghi_pressure(from_face, factor(field.time));
                        });
                      });
                    }});
}

Check wissa() {
  constexpr double rate = 1e-5;
  constexpr double time_scale = square(height) / cv;
  const std::vector<double> times = times_for_path(height);
  return {"wissa", "CRS: total stress and u_b / steady u_b",
          body("top") + strain_rate_stage(rate, times.back()) + output_times(times), [](const Solution& solution) {
            constexpr double unit = rate * time_scale / mv;  // Twice the steady base pressure.
            return worst(solution.history, [&](const Row& row) {
              const double top = wissa_strain(0, row.time / time_scale);
              const double base = wissa_strain(1, row.time / time_scale);
              return 2 * std::max(std::abs((row.total_stress - initial_stress) / unit - top),
                                  std::abs(row.base_excess_pressure / unit - (top - base)));
            });
          }};
}

Check davis_raymond() {
  constexpr double cc = 0.9;
  constexpr double void_ratio = 2;
  constexpr double ratio = 4;
  const std::vector<double> times = times_for_path(height);
  const std::string text = fmt::format(R"(
specimen = {{ height = "{} m", drainage = "top", initial_stress = "{} kPa" }}
solver.kinematics = "small"
stage = [{{ stress = "{} kPa", duration = "{} s" }}]
[soil]
model = "log-linear"
void_ratio = {}
OCR = 1
Cc = {}
Cr = 0.09
permeability = {{ law = "log", kv = "{} m/s", Ck = {} }}
)",
                                       height, initial_stress, ratio * initial_stress, times.back(), void_ratio, cc,
                                       cv * water * cc / (ln10 * (1 + void_ratio) * initial_stress), cc);
  return {"davis-raymond", "U and u_b / load", text + output_times(times), [=](const Solution& solution) {
            return worst(solution.history, [&](const Row& row) {
              const double factor = cv * row.time / square(height);
              const double degree = (void_ratio - row.void_ratio) / (cc * std::log10(ratio));
              const double pressure = row.base_excess_pressure / ((ratio - 1) * initial_stress);
              return std::max(std::abs(degree - terzaghi_degree(factor)),
                              std::abs(pressure - davis_raymond_pressure(1, factor, ratio)));
            });
          }};
}

/// So permeable that it drains in a nanosecond.
Check drained_creep() {
  static constexpr DrainedIsotache soil{.cc = 0.9, .cr = 0.09, .calpha = 0.036, .reference_time = day, .ocr = 1.4};
  const std::string text = fmt::format(R"(
specimen = {{ height = "20 mm", drainage = "both", initial_stress = "100 kPa" }}
stage = [{{ stress = "160 kPa", duration = "1e9 s" }}]
[soil]
model = "isotache"
void_ratio = 2.0
OCR = {}
Cc = {}
Cr = {}
Calpha = {}
permeability = {{ law = "constant", kv = "1000 m/s" }}
)",
                                       soil.ocr, soil.cc, soil.cr, soil.calpha);
  return {.name = "drained-creep",
          .compares = "isotache strain / final strain",
          .case_text = text + output_times({1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}),
          .error =
              [](const Solution& solution) {
                return worst(solution.history, [](const Row& row) {
                  return (2 - row.void_ratio - soil.compression(1.6, row.time)) / soil.compression(1.6, 1e9);
                });
              },
          .order_in = Order::time};
}

/// Loaded slowly and far, so that all the friction acts. The stress then falls as exp(-4 mu K0 z / D) from the
/// top of a fixed ring, and from both ends of a floating one.
Check wall_friction(std::string_view ring) {
  constexpr double decay = 4 * 0.4 * 0.5 / (2 * radius);
  const std::string text = body("both") + fmt::format(R"([apparatus]
ring = "{}"
wall_friction = 0.4
K0 = 0.5
slip = "1e-8 m"
[[stage]]
stress = "300 kPa"
ramp = "1e7 s"
duration = "1.1e7 s"
[output]
times = "1.1e7 s"
depths = ["0 mm", "3 mm", "7 mm", "13 mm", "17 mm", "19 mm"]
)",
                                                      ring);
  const bool floating = ring == "floating";
  return {fmt::format("friction-{}", ring), "drained σ'(z) and strain, over those at the top", text,
          [=](const Solution& solution) {
            const Row& row = solution.history.back();
            const double path = floating ? height / 2 : height;
            double miss =
                std::abs((row.strain / mv + initial_stress) / 300 - (1 - std::exp(-decay * path)) / (decay * path));
            std::size_t probe = 0;
            for (const double depth : {0.0, 0.003, 0.007, 0.013, 0.017, 0.019}) {
              miss = std::max(miss, std::abs(row.probes[probe++].effective_stress / 300 -
                                             std::exp(-decay * std::min(depth, 2 * path - depth))));
            }
            return miss;
          }};
}

}  // namespace

std::vector<Check> vertical_checks() {
  std::vector<Check> checks;
  add_terzaghi(checks, "terzaghi-one-way", "top", height);
  add_terzaghi(checks, "terzaghi-two-way", "both", height / 2);
  checks.insert(checks.end(),
                {wissa(), davis_raymond(), drained_creep(), wall_friction("fixed"), wall_friction("floating")});
  return checks;
}

}  // namespace oedo::verification
