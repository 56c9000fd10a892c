#include <fmt/format.h>

#include <array>

#include "models/closed_forms/ground.hpp"
#include "models/closed_forms/vertical.hpp"
#include "models/plasticity.hpp"
#include "verification/check.hpp"

// Fill that sinks, drained beds, a bare surface, and ground that is not at rest.
namespace oedo::verification {
namespace {

using namespace closed_form;

/// Against another program's settlements at the ends of the stages, within 1 %.
Check against_program(std::string name, std::string compares, std::string text, const std::vector<double>& published) {
  return {std::move(name),
          std::move(compares),
          std::move(text),
          [published](const Solution& solution) {
            std::size_t stage = 0;
            return worst(published, [&](double want) { return solution.stages.at(stage++).end.settlement / want - 1; });
          },
          1e-2,
          Order::none};
}

/// D-Settlement 23.2's bm3-4d and bm3-4f, from the test data of Deltares/GEOLib (MIT). The first layer is their fill
/// that belongs to the initial state.
void add_submerging(std::vector<Check>& checks) {
  const std::string site = R"(
ground = { drainage = "top", water_unit_weight = "10 kN/m3", water_table = "0.3 m" }
fill = { unit_weight = "100 kN/m3", saturated_unit_weight = "80 kN/m3" }
stage = [{ fill = "0.2 m", duration = "100 d" },
         { fill = "0.5 m", unit_weight = "70 kN/m3", saturated_unit_weight = "50 kN/m3", duration = "1900 d" },
         { fill = "0.2 m", duration = "8000 d" }]
[[layer]]
thickness = "0.2 m"
unit_weight = "30 kN/m3"
moist_unit_weight = "100 kN/m3"
drained = true
model = "linear"
mv = "1e-9 1/kPa"
[[layer]]
moist_unit_weight = "14 kN/m3"
drained = true
OCR = 1.2
)";
  // The metre of clay in 4d settles by more than a metre, where oedo would stop. So it is twice as thick, with half of
  // each index and the same stress at its base. Its creep index is above what a case file may have.
  Check isotache = against_program("submerging-isotache", "settlement / D-Settlement's",
                                   site + fmt::format(R"(
thickness = "2 m"
unit_weight = "{} kN/m3"
model = "isotache"
RR = 0.075
CR = 0.175
Calpha_strain = 0.01
[solver]
kinematics = "small"
)",
                                                      10 + 0.9 / 1.9),
                                   {0.5701, 1.0254, 1.1694});
  isotache.amend = [](Problem& problem) {
    using namespace compression;
    problem.layers.back().compression =
        make_law(Isotaches<false>{{0.075 / ln10, 0.175 / ln10}, 0.15 / ln10, std::log(day)});
  };
  checks.push_back(isotache);
  checks.push_back(against_program("submerging-abc", "settlement / D-Settlement's", site + R"(
thickness = "1 m"
unit_weight = "11 kN/m3"
model = "abc"
a = 0.1
b = 0.3
c = 0.12
)",
                                   {0.4125, 0.6415, 0.6540}));
}

/// The test fully_saturated_column_uniform_load of Kratos Multiphysics' GeoMechanicsApplication.
void add_bare_surface(std::vector<Check>& checks) {
  const auto column = [](double permeability) {
    return fmt::format(R"(
ground = {{ drainage = "both", water_unit_weight = "10 kN/m3" }}
stage = [{{ stress = "hold", duration = "100 d" }}, {{ stress = "20 kPa", duration = "9900 d" }}]
solver.kinematics = "small"
[[layer]]
thickness = "50 m"
unit_weight = "16 kN/m3"
model = "isotache"
RR = 0.1151
CR = 0.4605
Calpha_strain = 0.04605
OCR = 1.5
permeability = {{ law = "constant", kv = "{} m/d" }}
)",
                       permeability);
  };
  checks.push_back(against_program("bare-surface", "settlement / Kratos's", column(1), {1.711, 8.638}));
  checks.push_back(against_program("bare-surface-slow", "the same at a hundredth of k", column(0.01), {0.496}));
}

constexpr double mv = 1e-3;
constexpr double cv = 1 / year;

std::string clay(std::string_view name, double thickness) {
  return fmt::format(R"([[layer]]
name = "{}"
thickness = "{} m"
unit_weight = "16 kN/m3"
model = "linear"
mv = "{} 1/kPa"
permeability = {{ law = "constant", cv = "{} m2/s" }}
)",
                     name, thickness, mv, cv);
}

constexpr const char* small_ground = R"(
ground = { drainage = "top", water_unit_weight = "10 kN/m3" }
solver.kinematics = "small"
)";

constexpr const char* sand = R"([[layer]]
name = "sand"
thickness = "1 m"
unit_weight = "20 kN/m3"
drained = true
model = "linear"
mv = "1e-5 1/kPa"
)";

std::string series_times() {
  return output_times({0.1 * year, 0.3 * year, year, 3 * year, 10 * year, 20 * year});
}

/// The bed parts two of Terzaghi's layers: one open at both faces, and one sealed at its base.
Check drained_bed() {
  const std::string text = std::string(small_ground) + "stage = [{ stress = '50 kPa', duration = '20 yr' }]\n" +
                           clay("upper", 4) + sand + clay("lower", 3) + series_times();
  return {"drained-bed", "U of each layer, and u_b / load", text, [](const Solution& solution) {
            return worst(solution.history, [](const Row& row) {
              const double spread = cv * row.time;
              return worst(std::array{row.layers.at(0) / (mv * 50 * 4) - terzaghi_degree(spread / square(2)),
                                      row.layers.at(1) / (1e-5 * 50) - 1,
                                      row.layers.at(2) / (mv * 50 * 3) - terzaghi_degree(spread / square(3)),
                                      row.base_excess_pressure / 50 - terzaghi_pressure(1, spread / square(3))},
                           std::identity());
            });
          }};
}

/// Between open faces, a triangle of pressure has the same mean degree of consolidation as a uniform one.
Check lowered_head() {
  const std::string text = std::string(small_ground) +
                           "stage = [{ stress = 'hold', heads = { sand = '-2 m' }, duration = '20 yr' }]\n" +
                           clay("clay", 5) + sand + series_times() + "depths = ['1 m', '2.5 m', '4 m']\n";
  return {"lowered-head", "U, and u(z, t) / change", text, [](const Solution& solution) {
            return worst(solution.history, [](const Row& row) {
              const double factor = cv * row.time / square(5);
              const auto miss = [&](std::size_t probe, double depth) {
                return row.probes.at(probe).excess_pressure / -20 - pressure_after_head_change(depth / 5, factor);
              };
              return worst(std::array{row.layers.at(0) / (mv * 10 * 5) - terzaghi_degree(4 * factor), miss(0, 1),
                                      miss(1, 2.5), miss(2, 4)},
                           std::identity());
            });
          }};
}

/// Gibson (1958), Géotechnique 8(4), 171-182: 4 m laid in 4 years, with a buoyant unit weight of 10 kN/m3.
Check gibson(double time_factor) {
  const std::string text =
      small_ground + fmt::format(R"(stage = [{{ deposit = "4 m", ramp = "4 yr", duration = "4 yr" }}]
[[layer]]
thickness = "4 m"
unit_weight = "20 kN/m3"
slurry = true
model = "linear"
mv = "{} 1/kPa"
permeability = {{ law = "constant", cv = "{} m2/yr" }}
)",
                                 mv, 4 / time_factor);
  const double pressure = gibson_pressure(0, time_factor);
  const double degree = gibson_degree(time_factor);
  return {fmt::format("gibson-{}", time_factor),
          fmt::format("u_b / γ'h = {:.4f}, U = {:.4f}", pressure, degree),
          text,
          [=](const Solution& solution) {
            const Row& row = solution.stages.at(0).end;
            return worst(std::array{row.base_excess_pressure / 40 - pressure, row.settlement / (mv * 20 * 4) - degree},
                         std::identity());
          },
          2e-4,
          Order::space};
}

/// The clay is assumed. The heights follow from these inputs alone.
Check slurry(std::string name, double height, double load) {
  const std::string text = fmt::format(R"(
ground = {{ drainage = "top" }}
stage = [{{ stress = "{}", duration = "1000 yr" }}]
[[layer]]
thickness = "{} m"
specific_gravity = 2.82
slurry = true
model = "power"
void_ratio = 14.8
coefficient = 7.72
exponent = -0.22
permeability = {{ law = "power", exponent = 4.65, kv = "0.2532e-6 m/d", at_void_ratio = 1 }}
)",
                                       load > 0 ? fmt::format("{} kPa", load) : "hold", height);
  const double exact = Slurry{14.8, 7.72, -0.22, (2.82 - 1) * 9.81}.final_height(height, load);
  return {
      std::move(name),
      fmt::format("final height / {:.4f} m", exact),
      text,
      [=](const Solution& solution) { return std::abs((height - solution.stages.at(0).end.settlement) / exact - 1); },
      2e-4,
      Order::none};
}

}  // namespace

std::vector<Check> ground_checks() {
  std::vector<Check> checks{drained_bed(), lowered_head()};
  add_submerging(checks);
  add_bare_surface(checks);
  for (const double time_factor : {0.25, 1.0, 4.0, 16.0}) checks.push_back(gibson(time_factor));
  checks.push_back(slurry("slurry-own-weight", 9.6, 0));
  checks.push_back(slurry("slurry-loaded", 7.2, 9.48));
  return checks;
}

}  // namespace oedo::verification
