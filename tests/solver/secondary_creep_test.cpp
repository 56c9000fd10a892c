#include "solver/secondary_creep.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "models/constants.hpp"
#include "support/cases.hpp"

namespace oedo::test {
namespace {

/// The share of a row of 20 cells that creeps with the whole of Calpha. Both functions give a logarithm of stress over
/// the initial stress, at a depth from 0 to 1: that at the end of primary consolidation, and the greatest before it.
double share_on_virgin_line(const std::function<double(double)>& now, const std::function<double(double)>& greatest) {
  constexpr std::size_t cells = 20;
  const Problem problem = parse(specimen + clay + load("200 kPa", "1 d"), end_of_primary).problem;
  SoilPoints soil(problem, InitialState(problem), std::vector(cells, SoilPoints::Place{.layer = 0, .depth = 0}));
  Array plastic(cells);
  const Array joined(cells, 1);
  const std::vector<SoilState> soils{{&soil, plastic, joined}};
  SecondaryCreep creep;
  creep.begin_load_step(soils);
  for (std::size_t i = 0; i < cells; ++i) {
    const double depth = (static_cast<double>(i) + 0.5) / cells;
    soil.stress[i] = 100 * std::exp(now(depth));
    plastic[i] = (0.9 - 0.09) / ln10 * std::max({now(depth), greatest(depth), 0.0});
  }
  creep.begin(soils);
  const double mean = std::accumulate(soil.secondary_index.begin(), soil.secondary_index.end(), 0.0) / cells;
  return (mean * ln10 / 0.036 - 0.1) / 0.9;
}

constexpr std::array borders{0.3, 0.312, 0.324, 0.337, 0.349};

TEST(SecondaryCreep, ABorderWithSoilThatHasNotYieldedLiesWithinItsCell) {
  for (const double border : borders) {
    const auto now = [&](double depth) { return 0.2 * (border - depth); };
    EXPECT_NEAR(share_on_virgin_line(now, now), border, 1e-9);
  }
}

TEST(SecondaryCreep, ABorderWithSoilThatHasYieldedAndSwelledLiesWithinItsCell) {
  const auto now = [](double /*depth*/) { return 0.5; };
  for (const double border : borders) {
    // The soil is off the line where it is 0.01 % below its greatest stress.
    const auto swelled_below = [&](double depth) { return 0.5 + 1e-4 + 0.2 * (depth - border); };
    const auto swelled_above = [&](double depth) { return 0.5 + 1e-4 - 0.2 * (depth - border); };
    EXPECT_NEAR(share_on_virgin_line(now, swelled_below), border, 1e-9);
    EXPECT_NEAR(share_on_virgin_line(now, swelled_above), 1 - border, 1e-9);
  }
}

// The values are from a separate solver, with 4000 cells that are each wholly on the line or off it.
TEST(SecondaryCreep, SoilThatSwellsAboveSoilThatStillYieldsSettlesAsByAnotherSolver) {
  const Solution solution = simulate(specimen + clay + load("400 kPa", "1000 s") + load("220 kPa", "1e7 s"),
                                     end_of_primary + Settings{"soil.void_ratio=1.5", "soil.Cc=0.6", "soil.Cr=0.06",
                                                               "soil.Calpha=0.03", "soil.permeability.Ck=0.75"});
  EXPECT_NEAR(solution.stages[0].end.settlement, 1.842435e-3, 1e-4 * 2.36e-3);
  EXPECT_NEAR(solution.stages[1].end.settlement, 2.360591e-3, 1e-4 * 2.36e-3);
}

}  // namespace
}  // namespace oedo::test
