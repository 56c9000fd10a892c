// How the coupled engine's block preconditioner scales: a few steps of a round load on a layer, on ever finer meshes.
#include <fmt/core.h>

#include "formats/case/case.hpp"
#include "solver/solve.hpp"

int main() try {
  const oedo::Problem problem = oedo::read_case({"round load", R"(
ground = { drainage = "top", water_table = "0 m" }
fill = { unit_weight = "10 kN/m3", base_radius = "1 m", side_slope = 0 }
stage = [{ fill = "1 m", ramp = "0.1 s", duration = "0.1 s" }]
solver = { engine = "coupled", tolerance = 1e-2, petsc = "-pc_type fieldsplit" }
[[layer]]
thickness = "1 m"
unit_weight = "20 kN/m3"
model = "linear"
mv = "1 1/MPa"
poisson_ratio = 0.3
permeability = { law = "constant", kv = "1e-2 m/s" }
)"})
                                    .problem;
  fmt::print("Unknowns  Linear iterations in a solve  Seconds for a solve  Microseconds for each unknown\n");
  for (const std::size_t cells : {23, 58, 162}) {
    std::size_t steps = 0;
    const oedo::Solution solution = oedo::solve(
        problem, {.fixed_cells = cells, .monitor = [&](const oedo::Progress& /*now*/) { return ++steps <= 2; }});
    const oedo::Effort& effort = solution.effort;
    const auto solves = static_cast<double>(effort.iterations);
    fmt::print("{:8}  {:28.1f}  {:19.2f}  {:29.1f}\n", solution.size.unknowns,
               static_cast<double>(effort.linear_iterations) / solves, effort.seconds / solves,
               1e6 * effort.seconds / solves / static_cast<double>(solution.size.unknowns));
  }
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
