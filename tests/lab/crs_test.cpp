#include <random>

#include "support/synthetic_tests.hpp"

namespace oedo::lab::synthetic {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using enum Phase::Kind;

constexpr double usual_rate = 0.01 / hour;
constexpr double slope = 0.1;  ///< Strain for each unit of ln(stress) on an isotache.
constexpr double creep_ratio = 0.04;

struct Stage {
  double rate;
  double hours;
};

/// A soil that is always on its isotache, read each minute, with a steady parabola of pore pressure. It relaxes as
/// (1 + t / 2 min)^(-Calpha / Cc), and swells ten times as stiffly as it compresses.
lab::Test crs_test(const std::vector<Stage>& stages, double permeability = 1e-9) {
  lab::Test test{
      .specimen = {.height = height, .void_ratio = 1.5, .drainage = Drainage::one_way, .keeps_its_height = true},
      .pressure_is_excess = true};
  Readings& r = test.readings = {.row = {2}, .time = {0}, .stress = {50}, .strain = {0}, .pore_pressure = {0}};
  double effective = 50;
  for (const auto [rate, hours] : stages) {
    const double start = effective;
    for (int n = 1; n <= 60 * hours; ++n) {
      r.row.push_back(r.size() + 2);
      r.time.push_back(r.time.back() + minute);
      r.strain.push_back(r.strain.back() + rate * minute);
      effective = start * (rate < 0 ? std::exp(10 * rate * n * minute / slope) : std::pow(1 + n / 2.0, -creep_ratio));
      if (rate > 0) effective = 50 * std::exp(r.strain.back() / slope) * std::pow(rate / usual_rate, creep_ratio);
      r.pore_pressure.push_back(rate * water_unit_weight * height * height / (2 * permeability));
      r.stress.push_back(effective + 2 * r.pore_pressure.back() / 3);
    }
  }
  return test;
}

TEST(Crs, LinearTheoryGivesBackThePermeabilityAndTheCompressibility) {
  const Reduction result = reduce(crs_test({{usual_rate, 24}}));
  ASSERT_EQ(result.kind, Kind::crs);
  const Crs& crs = result.crs;
  EXPECT_EQ(crs.flags[1], Crs::Flag::transient);
  for (std::size_t i = 300; i < 1400; i += 100) {
    EXPECT_EQ(crs.flags[i], Crs::Flag::valid);
    EXPECT_NEAR(crs.linear.permeability[i], 1e-9, 1e-15);
    EXPECT_NEAR(crs.linear.mv[i] * 50 * std::exp(crs.strain[i] / slope), slope, 1e-6);
  }
  EXPECT_NEAR(result.curve.cc_strain.value, slope * ln10, 1e-4);
  EXPECT_EQ(code_of(result.curve.calpha_over_cc.reason), "no-rate-change-or-hold");
}

TEST(Crs, PhasesAreFoundThroughNoiseAndAHoldGivesItsCreep) {
  lab::Test test = crs_test({{usual_rate, 20}, {0, 10}, {-usual_rate / 4, 6}});
  std::mt19937 random(1);
  for (double& stress : test.readings.stress) stress += std::normal_distribution(0.0, 0.1)(random);
  for (double& strain : test.readings.strain) strain += std::normal_distribution(0.0, 1e-5)(random);
  const Crs crs = reduce(test).crs;
  ASSERT_EQ(crs.phases.size(), 3);
  EXPECT_THAT((std::array{crs.phases[0].kind, crs.phases[1].kind, crs.phases[2].kind}),
              ElementsAre(loading, hold, unloading));
  EXPECT_NEAR(crs.time[crs.phases[1].first], 20 * hour, 2 * minute);
  EXPECT_NEAR(crs.time[crs.phases[1].last], 30 * hour, 2 * minute);
  EXPECT_TRUE(crs.phases[1].relaxes);
  EXPECT_NEAR(crs.creep_from_relaxation.value, creep_ratio, 0.002);
  EXPECT_TRUE(crs.creep_from_relaxation.is_sure());
}

TEST(Crs, ATenfoldRateRaisesTheStressByCalphaOverCc) {
  const Crs crs = reduce(crs_test({{usual_rate / 10, 100}, {usual_rate, 12}}, 1e-8)).crs;
  ASSERT_EQ(crs.isotaches.size(), 2);
  EXPECT_NEAR(crs.isotaches[1].stress_ratio.value, std::pow(10, creep_ratio), 1e-3);
  EXPECT_NEAR(crs.creep_from_jumps.value, creep_ratio, 5e-4);
  EXPECT_EQ(code_of(crs.creep_from_jumps.doubt), "");
}

TEST(Crs, WithoutPorePressureAJumpIsInDoubtAndKIsNeeded) {
  lab::Test test = crs_test({{usual_rate / 10, 100}, {usual_rate, 12}}, 1e-8);
  test.readings.pore_pressure.clear();
  const Reduction result = reduce(test);
  EXPECT_EQ(code_of(result.crs.creep_from_jumps.doubt), "stress-jump-without-pressure");
  EXPECT_THAT(codes_of(result.needs), ElementsAre("needs-pore-pressure"));
  EXPECT_THAT(codes_of(result.assumptions), Contains("effective-is-total-stress"));
}

TEST(Crs, APorePressureOfOverThirtyPerCentPutsCcInDoubt) {
  // At the end u_b / stress is 27 % and 37 %.
  EXPECT_EQ(code_of(reduce(crs_test({{usual_rate, 24}}, 3e-11)).curve.cc.doubt), "");
  EXPECT_EQ(code_of(reduce(crs_test({{usual_rate, 24}}, 2e-11)).curve.cc.doubt), "rate-too-fast");
}

TEST(Crs, APorePressureThatIsNoiseOrHasAnOffsetIsInDoubt) {
  lab::Test test = crs_test({{usual_rate, 20}, {0, 10}});
  for (double& pressure : test.readings.pore_pressure) pressure += 4;
  EXPECT_EQ(code_of(reduce(test).crs.pressure_doubt), "pressure-offset");
  test = crs_test({{usual_rate, 20}}, 1e-7);
  std::mt19937 random(1);
  for (double& pressure : test.readings.pore_pressure) pressure += std::normal_distribution(0.0, 0.1)(random);
  EXPECT_EQ(code_of(reduce(test).crs.pressure_doubt), "pressure-within-noise");
}

// The pressure rises as 1 - exp(-t / 10 min). A line through many readings would lag behind that.
TEST(Crs, TheSmoothedPressureStaysWithinTheNoiseOfEachReading) {
  lab::Test test = crs_test({{usual_rate, 24}});
  Readings& r = test.readings;
  std::mt19937 random(1);
  for (std::size_t i = 0; i < r.size(); ++i)
    r.pore_pressure[i] =
        -r.pore_pressure[i] * std::expm1(-r.time[i] / 600) + std::normal_distribution(0.0, 0.1)(random);
  const Crs crs = reduce(test).crs;
  for (std::size_t i = 0; i < 100; ++i) EXPECT_NEAR(crs.pressure_ratio[i] * r.stress[i], r.pore_pressure[i], 0.35) << i;
}

}  // namespace
}  // namespace oedo::lab::synthetic
