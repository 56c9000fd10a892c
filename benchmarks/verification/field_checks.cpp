#include <fmt/core.h>

#include <array>

#include "models/closed_forms/vertical.hpp"
#include "verification/check.hpp"

// Layers, self-weight, drains and large strain, against published benchmarks.
namespace oedo::verification {
namespace {

/// A published table: a time, and then values.
template <std::size_t Columns>
using Table = std::vector<std::array<double, Columns>>;

template <std::size_t Columns>
std::string times_of(const Table<Columns>& table, double seconds_per_unit) {
  std::vector<double> times;
  for (const auto& row : table) times.push_back(row[0] * seconds_per_unit);
  return output_times(times);
}

/// The largest of miss(row of the history, row of the table).
template <std::size_t Columns, class Miss>
std::function<double(const Solution&)> against(const Table<Columns>& table, Miss miss) {
  return [table, miss](const Solution& solution) {
    std::size_t row = 0;
    return worst(table, [&](const auto& published) { return miss(solution.history.at(row++), published); });
  };
}

/// Fox and Pu (2015), J. Geotech. Geoenviron. Eng. 141(11) 06015008, as transcribed in Anna Pekinasova's
/// frozen-ground-fem: years of 365 days, and the settlements [m] of the four cases.
void add_fox_and_pu(std::vector<Check>& checks) {
  const Table<5> table{
      {0.05, 0.215, 0.188, 0.102, 0.102}, {0.1, 0.304, 0.265, 0.144, 0.144}, {0.5, 0.679, 0.592, 0.323, 0.322},
      {1, 0.961, 0.835, 0.456, 0.454},    {2, 1.358, 1.178, 0.636, 0.634},   {3, 1.662, 1.439, 0.763, 0.765},
      {4, 1.910, 1.651, 0.865, 0.871},    {5, 2.113, 1.826, 0.949, 0.959},   {10, 2.642, 2.296, 1.197, 1.219},
      {20, 2.806, 2.462, 1.322, 1.348},   {40, 2.815, 2.473, 1.339, 1.366},  {60, 2.815, 2.473, 1.340, 1.366}};
  for (std::size_t number = 1; number <= 4; ++number) {
    const std::string text =
        fmt::format(R"(
ground = {{ drainage = "both", initial_stress = "40 kPa" }}
stage = [{{ stress = "440 kPa", duration = "21900 d" }}]
[[layer]]
thickness = "10 m"
specific_gravity = {}
{}
model = "log-linear"
void_ratio = 2.70
virgin_stress = "40 kPa"
Cc = 1.0
Cr = 0.10
permeability = {{ law = "log", kv = "2.0e-8 m/s", at_void_ratio = 4.30, Ck = 1.30 }}
)",
                    number % 2 == 1 ? 1.0 : 2.78, number <= 2 ? "OCR = 1" : "preconsolidation = '200.52773 kPa'");
    checks.push_back(
        {fmt::format("fox-pu-{}", number), "settlement, m", text + times_of(table, 365 * day),
         against(table, [number](const Row& row, const auto& published) { return row.settlement - published[number]; }),
         1e-3, Order::between_meshes});
  }
}

/// Schiffman and Stein (1970), as computed by Rohan Walker's geotecha to about 1e-3: time, settlement, mean pressure.
Check schiffman_and_stein() {
  const Table<3> table{{121.957, 1.412001, 92.76131},  {161.0262, 1.622482, 91.6781},  {212.6112, 1.864338, 90.42431},
                       {280.7216, 2.14225, 88.9634},   {370.6513, 2.46162, 87.24639},  {489.3901, 2.828788, 85.2074},
                       {740, 3.48058, 81.37887},       {853.1679, 3.7391, 79.77961},   {1126.482, 4.303382, 76.12943},
                       {1487.352, 4.957071, 71.64722}, {1963.828, 5.711687, 66.18238}, {2930, 6.986455, 56.39858},
                       {3423.598, 7.540314, 51.98405}, {4520.354, 8.5956, 43.3869},    {5968.457, 9.704414, 34.19107},
                       {7195, 10.45107, 27.95322},     {10404.98, 11.81714, 16.51474}, {13738.24, 12.64703, 9.5694},
                       {18139.31, 13.2344, 4.658492},  {23950.27, 13.57632, 1.801561}, {31622.78, 13.73046, 0.5140315}};
  std::string text = R"(
ground = { drainage = "both", initial_stress = "0 kPa" }
stage = [{ stress = "100 kPa", duration = "31622.78 d" }]
solver.kinematics = "small"
)";
  for (const auto& [thickness, cv, mv] :
       Table<3>{{10, 0.0411, 3.07e-3}, {20, 0.1918, 1.95e-3}, {30, 0.0548, 9.74e-4}, {20, 0.0686, 1.95e-3}}) {
    text += fmt::format(R"([[layer]]
thickness = "{} m"
unit_weight = "16 kN/m3"
model = "linear"
mv = "{} 1/kPa"
permeability = {{ law = "constant", cv = "{} m2/d" }}
)",
                        thickness, mv, cv);
  }
  return {"schiffman-stein",
          "four layers: U and mean u / load",
          text + times_of(table, day),
          against(table,
                  [end = table.back()[1]](const Row& row, const auto& published) {
                    return std::max(std::abs(row.settlement - published[1]) / end,
                                    std::abs(row.mean_excess_pressure - published[2]) / 100);
                  }),
          2e-3,
          Order::between_meshes};
}

/// Tang and Onitsuka (2000), also from geotecha: time, and the mean pressure in cases A and B. Their mv of 1 would give
/// a strain of 100, so mv and every permeability are a thousandth of theirs, which leaves the pressures unchanged.
void add_tang_and_onitsuka(std::vector<Check>& checks) {
  const Table<3> table{{0.01, 3.024788, 3.082253}, {0.05, 12.65829, 13.8624},  {0.1, 21.33575, 25.40218},
                       {0.15, 27.55303, 35.43013}, {0.2, 19.39855, 30.37661},  {0.3, 10.165, 23.43739},
                       {0.4, 26.72722, 43.68188},  {0.45, 31.48255, 51.58471}, {0.5, 22.26289, 44.65467},
                       {0.6, 11.68709, 34.5921},   {0.8, 3.294176, 21.08674},  {1, 0.930246, 12.87079}};
  const std::string ideal = R"(
specimen = { height = "1 m", diameter = "1 m", drainage = "top", initial_stress = "0 kPa", water_unit_weight = "10 kN/m3" }
soil = { model = "linear", mv = "1e-3 1/kPa", permeability = { law = "constant", kv = "1e-2 m/d" } }
stage = [{ stress = "50 kPa", ramp = "0.15 d", duration = "0.3 d" }, { stress = "100 kPa", ramp = "0.15 d", duration = "0.7 d" }]
solver.kinematics = "small"
[drain]
diameter = "0.06 m"
)";
  const std::string real = fmt::format("smear_diameter = '0.12 m'\nsmear_ratio = {}\ndischarge_capacity = '{} m3/d'\n",
                                       10.0 / 3, 1e-3 * pi * square(0.03));
  for (const std::size_t column : {1, 2}) {
    checks.push_back({column == 1 ? "tang-onitsuka-a" : "tang-onitsuka-b",
                      column == 1 ? "ramps: mean u / load" : "with smear and well resistance",
                      ideal + (column == 1 ? "" : real) + times_of(table, day),
                      against(table,
                              [column](const Row& row, const auto& published) {
                                return (row.mean_excess_pressure - published[column]) / 100;
                              }),
                      2e-3, Order::between_meshes});
  }
}

/// Xie and Leo (2004): the settlement is H (1 - exp(-mv q)) times Terzaghi's U.
Check xie_and_leo() {
  const std::string text = R"(
specimen = { height = "10 m", drainage = "top", initial_stress = "10 kPa", water_unit_weight = "10 kN/m3" }
stage = [{ stress = "110 kPa", duration = "1e10 s" }]
[soil]
model = "natural-linear"
void_ratio = 3.0
mv = "4e-3 1/kPa"
permeability = { law = "power", of = "1+e", exponent = 2, kv = "1e-9 m/s" }
)";
  return {"xie-leo", "large strain: U", text + output_times({2e7, 1.172693e8, 5e8, 1.477501e9, 4e9, 1e10}),
          [](const Solution& solution) {
            return worst(solution.history, [](const Row& row) {
              return row.strain / (1 - std::exp(-4e-3 * 100)) -
                     closed_form::terzaghi_degree(1e-9 * row.time / (4e-3 * 10 * 100));
            });
          }};
}

}  // namespace

std::vector<Check> field_checks() {
  std::vector<Check> checks{xie_and_leo(), schiffman_and_stein()};
  add_fox_and_pu(checks);
  add_tang_and_onitsuka(checks);
  return checks;
}

}  // namespace oedo::verification
