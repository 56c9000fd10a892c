#include "support/synthetic_tests.hpp"

// The kind of test, its loads and its back pressure.
namespace oedo::lab::synthetic {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;

lab::Test two_steps() {
  return incremental_test({20, 40}, {0.01, 0.03});
}

TEST(Prepare, TellsAnIncrementalTestFromACurve) {
  EXPECT_EQ(prepare(two_steps(), {}).kind, Kind::incremental);
  lab::Test test = curve_test({20, 40, 80, 160, 320});
  EXPECT_EQ(prepare(test, {}).kind, Kind::curve);
  test.readings.time = {day, 2 * day, 3 * day, 4 * day, 5 * day};
  EXPECT_EQ(prepare(test, {}).kind, Kind::curve);
}

TEST(Prepare, AMassIsInDoubtUntilItsLeverIsKnown) {
  lab::Test test = two_steps();
  test.specimen.initial_stress = 0;
  test.specimen.diameter = std::sqrt(4 / pi / 250);
  for (const double stress : std::exchange(test.readings.stress, {})) test.readings.hanger.push_back(stress / 2500);
  const Reduction without = reduce(test);
  EXPECT_NEAR(without.steps.at(1).stress.value, 4, 1e-9);
  EXPECT_EQ(code_of(without.steps[1].mv.doubt), "lever-unknown");
  EXPECT_THAT(codes_of(without.assumptions), ElementsAre("mass-without-lever"));
  test.specimen.lever = 10;
  const Found stress = reduce(test).steps.at(1).stress;
  EXPECT_NEAR(stress.value, 40, 1e-9);
  EXPECT_TRUE(stress.is_sure());
  test.specimen.diameter.reset();
  EXPECT_EQ(code_of(reduce(test).error), "force-needs-diameter");
}

TEST(Prepare, TheBackPressureOfLoadStepsIsWhatThePorePressureDissipatesTo) {
  lab::Test test = two_steps();
  Readings& r = test.readings;
  for (std::size_t i = 0; i < r.size(); ++i)
    r.pore_pressure.push_back(300 + r.stress[i] / 2 * std::exp(-r.time[i] / 800));
  const Prepared prepared = prepare(test, {});
  EXPECT_THAT(codes_of(prepared.test.assumptions), ElementsAre("back-pressure-at-rest"));
  EXPECT_NEAR(prepared.test.readings.pore_pressure.front(), 10, 1e-9);
}

TEST(Prepare, AStressThatStartsJustAboveTheBackPressureIncludesIt) {
  lab::Test test = two_steps();
  Readings& r = test.readings;
  r.pore_pressure = r.back_pressure = Series(r.size(), 300);
  for (double& stress : r.stress) stress += 300;
  const Reduction result = reduce(test);
  EXPECT_THAT(codes_of(result.assumptions), ElementsAre("stress-includes-back-pressure"));
  EXPECT_NEAR(result.steps.at(1).stress.value, 40, 1e-9);
}

TEST(Prepare, TwoRowsOutOfOrderAreRefusedButASlightOverlapIsLeftOut) {
  lab::Test test = two_steps();
  std::swap(test.readings.time[6], test.readings.time[7]);
  EXPECT_EQ(reduce(test).error, Note::error("time-runs-backward", {{"row", 9}}));
  test = two_steps();
  test.readings.time[7] = test.readings.time[6] - 1;
  EXPECT_THAT(codes_of(reduce(test).assumptions), Contains("overlaps-left-out"));
}

TEST(Prepare, SaysWhatIsNeededAndWhatIsAssumed) {
  lab::Test test = two_steps();
  test.specimen = {};
  const Reduction result = reduce(test);
  EXPECT_THAT(codes_of(result.needs), ElementsAre("needs-height-for-strain", "needs-void-ratio"));
  EXPECT_THAT(codes_of(result.assumptions), ElementsAre("drains-at-both-faces", "starts-at-no-stress"));
  EXPECT_EQ(code_of(result.steps.at(1).root_time.cv.reason), "height-unknown");
}

}  // namespace
}  // namespace oedo::lab::synthetic
