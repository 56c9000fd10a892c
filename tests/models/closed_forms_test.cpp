#include <gtest/gtest.h>

#include <array>

#include "models/closed_forms/radial.hpp"
#include "models/closed_forms/vertical.hpp"
#include "models/unit_cell.hpp"

namespace oedo::closed_form {
namespace {

TEST(Terzaghi, GivesTheTextbookTimeFactors) {
  EXPECT_NEAR(terzaghi_degree(0.197), 0.5, 5e-4);
  EXPECT_NEAR(terzaghi_degree(0.848), 0.9, 1e-4);
  EXPECT_NEAR(terzaghi_degree(2), 0.9942, 5e-5);
}

TEST(Terzaghi, SeriesMeetsTheHalfSpaceSolution) {
  EXPECT_NEAR(terzaghi_degree(0.005 - 1e-14), terzaghi_degree(0.005), 1e-12);
  EXPECT_NEAR(terzaghi_pressure(0.1, 0.005 - 1e-14), terzaghi_pressure(0.1, 0.005), 1e-11);
}

TEST(Wissa, RatioOfBaseToTopStrainMatchesTheTable) {
  for (const auto& [time, ratio] : {std::pair{0.1, 0.0221}, {0.25, 0.1775}, {0.5, 0.4025}, {1.0, 0.6250}}) {
    EXPECT_NEAR(wissa_strain(1, time) / wissa_strain(0, time), ratio, 5e-5);
  }
}

// The values are those of the tests of geotecha, by Rohan Walker.
TEST(Barron, DrainFactorMatchesAnotherProgram) {
  for (const auto& [n, mu] : {std::pair{5.0, 0.936497825}, {10.0, 1.578343528}, {20.0, 2.253865374}}) {
    EXPECT_NEAR((UnitCell{.drain_radius = 1, .outer_radius = n}.mu()), mu, 1e-9);
  }
}

// The table was computed by another program, from the series and by finite volumes.
TEST(Barron, FreeStrainMatchesTheTable) {
  constexpr std::array<double, 4> ratios{5, 10, 20, 40};
  constexpr std::array<std::array<double, 5>, 3> table{{{0.01, 0.130691, 0.078552, 0.052305, 0.037718},
                                                        {0.1, 0.580623, 0.410766, 0.310669, 0.247396},
                                                        {1, 0.999679, 0.992600, 0.969402, 0.932299}}};
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    const BarronFreeStrain series(ratios[i]);
    for (const auto& row : table) EXPECT_NEAR(series.degree(row[0]), row[i + 1], 1e-6);
  }
}

TEST(RadialCrs, GivesSeahAndJuirnarongritsFactors) {
  const RadialCrs cell{31.75 / 5};
  EXPECT_NEAR(cell.alpha(), 0.680, 5e-4);
  EXPECT_NEAR(cell.beta(), 0.846, 5e-4);
  EXPECT_NEAR(cell.pressure_ratio(13.0 / 5), 0.650, 5e-4);
}

}  // namespace
}  // namespace oedo::closed_form
