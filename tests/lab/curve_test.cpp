#include "support/synthetic_tests.hpp"

namespace oedo::lab::synthetic {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;

/// 10 to 1000 kPa, with so many loads in each decade.
Series close_loads(int per_decade) {
  Series stresses;
  for (int i = 0; i <= 2 * per_decade; ++i) stresses.push_back(10 * std::pow(10, 1.0 * i / per_decade));
  return stresses;
}

/// A straight line against log stress, and then an unloading from 320 to 20 kPa that gives back this share of the
/// strain.
Curve straight_curve(double slope, double rebound) {
  lab::Test test =
      curve_test({10, 20, 40, 80, 160, 320, 20}, [&](double stress) { return slope * std::log10(stress / 10); });
  test.readings.strain[6] = (1 - rebound) * test.readings.strain[5];
  return reduce(test).curve;
}

TEST(Curve, TwoStraightLinesGiveTheirSlopesAndTheirCorner) {
  const Curve curve = reduce(curve_test(close_loads(20))).curve;
  EXPECT_NEAR(curve.cc.value, 0.2 * 2.5, 0.005);
  EXPECT_NEAR(curve.cr.value, 0.02 * 2.5, 1e-9);
  EXPECT_TRUE(curve.cc.is_sure() && curve.cr.is_sure());
  EXPECT_THAT(codes_of(curve.cr_basis), ElementsAre("cr-without-unloading"));
  for (std::size_t i = 0; i < yield_method::pressure_ratio; ++i) EXPECT_NEAR(curve.yields[i].stress.value, 100, 8) << i;
  EXPECT_EQ(code_of(curve.yields.back().stress.reason), "needs-crs-pressure");
}

TEST(Curve, TheFirstUnloadingGivesCr) {
  lab::Test test = curve_test({10, 25, 50, 100, 200, 400, 800, 80});
  test.readings.strain.back() = clay_strain(800) - 0.03;
  const Curve curve = reduce(test).curve;
  EXPECT_NEAR(curve.cr_strain.value, 0.03, 1e-12);
  EXPECT_THAT(codes_of(curve.cr_basis), ElementsAre("cr-from-unloading"));
}

TEST(Curve, AStraightLineIsVirginIfItsUnloadingIsFlatAndGivesBackLittle) {
  const Curve plastic = straight_curve(0.05, 0.1);
  EXPECT_TRUE(plastic.cc.is_sure());
  EXPECT_THAT(codes_of(plastic.cc_basis), Contains("cc-taken-as-virgin"));
  EXPECT_EQ(code_of(plastic.yields.front().stress.reason), "no-yield");
  EXPECT_EQ(code_of(straight_curve(0.05, 0.7).cc.doubt), "may-be-recompression");
}

TEST(Curve, AFlatUnloadingThatGivesBackMostOfTheStrainShowsNoVirginLine) {
  lab::Test test = curve_test({10, 20, 40, 80, 0.01}, [](double stress) { return 0.05 * std::log10(stress / 10); });
  for (const auto& [rebound, doubt] : {std::pair{0.4, ""}, {0.6, "may-be-recompression"}}) {
    test.readings.strain[4] = (1 - rebound) * test.readings.strain[3];
    EXPECT_EQ(code_of(reduce(test).curve.cc.doubt), doubt);
  }
}

TEST(Curve, ALinearSoilHasNoYield) {
  const Curve curve = reduce(curve_test(close_loads(4), [](double stress) { return 1e-4 * (stress - 10); })).curve;
  EXPECT_EQ(code_of(curve.cc.doubt), "linear-soil");
  EXPECT_EQ(code_of(curve.yields.front().stress.reason), "linear-soil");
}

TEST(Curve, OnePointInErrorPutsCcInDoubt) {
  lab::Test test = curve_test({10, 25, 50, 100, 200, 400, 800, 1600, 3200});
  test.readings.strain[5] += 0.03;
  EXPECT_EQ(reduce(test).curve.cc.doubt, Note::warning("curve-zigzags", {{"stress", 400.0, Measure::stress}}));
}

TEST(Curve, OneLoadBeyondYieldGivesOnlyABracket) {
  const Curve curve = reduce(curve_test({10, 20, 40, 80, 160})).curve;
  EXPECT_EQ(code_of(curve.cc.doubt), "steepest-at-end");
  EXPECT_EQ(code_of(curve.yields.front().stress.doubt), "too-few-loads-after-yield");
  EXPECT_EQ(curve.yield_bracket.low, 80);
  EXPECT_EQ(curve.yield_bracket.high, 160);
}

TEST(Curve, SteepFirstLoadingIsADoubtfulCr) {
  const auto strain = [](double stress) { return clay_strain(stress) + 0.1 * std::log10(stress / 10); };
  EXPECT_EQ(code_of(reduce(curve_test(close_loads(5), strain)).curve.cr.doubt), "recompression-too-steep");
}

TEST(Curve, AChosenRangeNeedsTwoPoints) {
  EXPECT_EQ(code_of(reduce(curve_test(close_loads(2)), {.virgin = Range{200, 500}}).error), "range-too-narrow");
}

TEST(Curve, ACollapseUnderAnUnchangedLoadIsFloodingAndNoPartOfCc) {
  lab::Test test = curve_test({10, 100, 200, 200, 400, 800, 1600});
  for (std::size_t i = 3; i < 7; ++i) test.readings.strain[i] += 0.05;
  const Reduction result = reduce(test);
  EXPECT_NEAR(result.steps.at(2).flooding.value, 0.05 / (1 - clay_strain(200)), 1e-12);
  EXPECT_NEAR(result.curve.cc_strain.value, 0.2, 1e-12);
  EXPECT_THAT(codes_of(result.assumptions), ElementsAre("flooded"));
  EXPECT_FALSE(reduce(test, {.flooding = false}).steps.at(2).flooding);
}

}  // namespace
}  // namespace oedo::lab::synthetic
