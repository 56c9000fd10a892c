#include <gtest/gtest.h>

#include <cmath>

#include "models/closed_forms/vertical.hpp"
#include "support/cases.hpp"

namespace oedo::test {
namespace {

constexpr double time_scale = 4000;  // H^2 / cv

TEST(Controls, ConstantRateOfLoadingFollowsTheSeries) {
  const Row end =
      last(simulate(specimen + linear_soil + stage("stress_rate = '0.05 kPa/s'; until = { stress = '200 kPa' }")));
  double transient = 0;
  for (int m = 0; m < 20; ++m) {
    const double root = (m + 0.5) * pi;
    transient += 2 * std::sin(root) / std::pow(root, 3) * std::exp(-square(root) * 2000 / time_scale);
  }
  EXPECT_NEAR(end.time, 2000, 1e-6);
  EXPECT_NEAR(end.base_excess_pressure, 0.05 * time_scale * (0.5 - transient), 0.02);
}

TEST(Controls, ConstantBasePressureSettlesIntoAConstantRateOfStrain) {
  const Solution solution = simulate(specimen + linear_soil + stage("base_pressure = '10 kPa'; duration = '12000 s'"),
                                     {"output.times=['1 s', '8000 s', '12000 s']"});
  for (const Row& row : solution.history) EXPECT_NEAR(row.base_excess_pressure, 10, 1e-6);
  EXPECT_NEAR(solution.history[0].total_stress, 110, 1e-3);
  EXPECT_NEAR(solution.history[2].strain - solution.history[1].strain, 2 * 10 * 1e-3 / time_scale * 4000, 5e-6);
}

// If the stress grows as exp(g t), then u_b / stress = 1 - 1 / cosh(sqrt(g H^2 / cv)).
TEST(Controls, ConstantPressureRatioMakesTheStressGrowExponentially) {
  const Solution solution = simulate(specimen + linear_soil + stage("pressure_ratio = '10 %'; duration = '24000 s'"),
                                     {"output.times=['8000 s', '24000 s']"});
  for (const Row& row : solution.history) EXPECT_NEAR(row.base_excess_pressure / row.total_stress, 0.1, 1e-8);
  EXPECT_NEAR(std::log(solution.history[1].total_stress / solution.history[0].total_stress),
              square(std::acosh(1 / 0.9)) * 16000 / time_scale, 1e-4);
}

TEST(Controls, BasePressureIsHeldAtTheRimOfARadialTest) {
  const std::string text =
      specimen + linear_soil + "[drain]\ndiameter = '10 mm'\n" + stage("base_pressure = '10 kPa'; duration = '1 h'");
  const double rate = 10 * 9.81e-10 / (0.68043 * 9.81 * square(0.03175));
  EXPECT_NEAR(last(simulate(text, {"specimen.drainage=none"})).strain, rate * 3600, 1e-6);
}

TEST(Compliance, TheFrameAndTheSoilShareThePistonsTravelAsSpringsInSeries) {
  const Solution solution = simulate(specimen + linear_soil + "[apparatus]\ncompliance = '2 mm/kN'\n" +
                                         stage("strain_rate = '1e-6 1/s'; duration = '40000 s'"),
                                     {"output.times=['10 s', '20000 s', '40000 s']"});
  const double frame = 2e-3 * pi * square(0.03175) / 0.02;
  for (const Row& row : solution.history) EXPECT_NEAR(row.piston_displacement, 1e-6 * 0.02 * row.time, 1e-10);
  const double rate = 1e-6 * 1e-3 / (1e-3 + frame);
  EXPECT_NEAR(solution.history[2].strain - solution.history[1].strain, rate * 20000, 3e-6);
  EXPECT_NEAR(solution.history[2].base_excess_pressure, rate * time_scale / 2e-3, 0.01);
}

const std::string rough_ring = "[apparatus]\nwall_friction = 0.4\nslip = '3e-7 m'\n";
constexpr double decay = 4 * 0.4 * 0.5 / 0.0635;

std::string slowly_to(const std::string& stress) {
  return stage("stress = '" + stress + "'; ramp = '1e7 s'; duration = '1.1e7 s'");
}

TEST(WallFriction, OpposesTheMovementSoThatItTurnsRoundOnUnloading) {
  const Solution solution = simulate(specimen + linear_soil + rough_ring + slowly_to("400 kPa") + slowly_to("100 kPa"));
  EXPECT_NEAR(solution.stages[0].end.base_stress, 400 * std::exp(-decay * 0.02), 0.04);
  EXPECT_NEAR(last(solution).base_stress, 100 * std::exp(decay * 0.02), 0.04);
}

TEST(WallFriction, ASmallUnloadingLeavesTheLowerPartStuck) {
  // The stress rises from the top as exp(+decay z) until it meets the profile that loading left.
  const Solution solution = simulate(specimen + linear_soil + rough_ring + slowly_to("400 kPa") + slowly_to("320 kPa"),
                                     {"output.depths=['4 mm', '16 mm']"});
  EXPECT_NEAR(last(solution).probes[0].effective_stress, 320 * std::exp(decay * 0.004), 0.04);
  EXPECT_NEAR(last(solution).probes[1].effective_stress, 400 * std::exp(-decay * 0.016), 0.04);
}

TEST(WallFriction, AFloatingRingPassesTheWholeLoadToTheBaseEvenWhenOneEndConsolidatesFirst) {
  const Solution solution =
      simulate(specimen + clay + "[apparatus]\nwall_friction = 0.4\nring = 'floating'\n" + load("300 kPa", "1 d"));
  ASSERT_FALSE(solution.failure);
  for (std::size_t i = 1; i < solution.history.size(); ++i) EXPECT_NEAR(solution.history[i].base_stress, 300, 1e-6);
  EXPECT_LT(last(solution).effective_stress, 295);
}

TEST(WallFriction, AFloatingRingThatHardlyGivesMeetsALooseTolerance) {
  const std::string text = specimen + clay + "[apparatus]\nwall_friction = 0.1\nring = 'floating'\nslip = '1e-4 mm'\n" +
                           stage("stress = ['100 kPa', '20 kPa', '200 kPa']; duration = '1 d'");
  const Settings settings{"specimen.height=40 mm",
                          "specimen.diameter=60 mm",
                          "specimen.drainage=bottom",
                          "specimen.initial_stress=10 kPa",
                          "soil.Cc=0.7",
                          "soil.Cr=0.07",
                          "soil.Calpha=0.03",
                          "soil.OCR=7",
                          "soil.permeability.kv=1e-8 m/s"};
  const Solution loose = simulate(text, settings + Settings{"solver.tolerance=2e-3"});
  const Solution tight = simulate(text, settings);
  ASSERT_EQ(loose.stages.size(), 3);
  for (std::size_t i = 0; i < 3; ++i)
    EXPECT_NEAR(loose.stages[i].end.strain, tight.stages[i].end.strain, 2e-3 * last(tight).strain);
}

TEST(WallFriction, InFiniteStrainActsOnTheHeightThatIsLeft) {
  const Row end =
      last(simulate(specimen + linear_soil + rough_ring + slowly_to("400 kPa"), {"solver.kinematics=finite"}));
  EXPECT_NEAR(end.base_stress, 400 * std::exp(-decay * (0.02 - end.settlement)), 0.04);
}

TEST(WallFriction, VanishingFrictionLeavesTerzaghi) {
  const Row end =
      last(simulate(specimen + linear_soil + "[apparatus]\nwall_friction = 1e-7\n" + load("200 kPa", "800 s")));
  EXPECT_NEAR(end.strain / 0.1, closed_form::terzaghi_degree(0.2), 1e-4);
}

}  // namespace
}  // namespace oedo::test
