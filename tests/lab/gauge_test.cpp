#include <random>

#include "support/synthetic_tests.hpp"

// The sign, the zero, the resets and the outliers of the gauge.
namespace oedo::lab::synthetic {
namespace {

using ::testing::Contains;
using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::Pointwise;

const Series loads{25, 50, 100, 200, 400, 100, 25};
const Series strains{0.008, 0.015, 0.03, 0.08, 0.14, 0.128, 0.116};
const std::size_t per_step = usual_times.size();

lab::Test clean() {
  return incremental_test(loads, strains);
}

/// Makes the gauge read `reading` as step n begins, counted from 0.
void set_gauge(lab::Test& test, std::size_t n, double reading) {
  Series& gauge = test.readings.displacement;
  const double change = reading - gauge[n * per_step];
  for (std::size_t i = n * per_step; i < gauge.size(); ++i) gauge[i] += change;
}

/// Returns the codes of the assumptions.
std::vector<std::string> expect_strains(const lab::Test& test, const Series& expected = strains) {
  const Reduction result = reduce(test);
  Series found;
  for (const Step& step : result.steps) found.push_back(step.strain.value);
  EXPECT_THAT(found, Pointwise(DoubleNear(1e-8), expected));
  return codes_of(result.assumptions);
}

TEST(Gauge, CleanReadingsNeedNoAssumption) {
  EXPECT_THAT(expect_strains(clean()), IsEmpty());
}

TEST(Gauge, ADialThatFallsFromItsOwnZeroGivesTheSameStrains) {
  lab::Test test = clean();
  for (double& reading : test.readings.displacement) reading = 0.01 - reading;
  EXPECT_THAT(expect_strains(test), ElementsAre("fall-is-compression", "gauge-zero-guessed"));
}

TEST(Gauge, TheComplianceOfTheFrameIsSubtracted) {
  lab::Test test = clean();
  test.specimen.diameter = 0.07;
  test.specimen.compliance = 1e-4;
  Readings& r = test.readings;
  for (std::size_t i = 0; i < r.size(); ++i) r.displacement[i] += 1e-4 * pi / 4 * 0.07 * 0.07 * (r.stress[i] - 10);
  test.instruments.gauge_zero = 0;
  EXPECT_THAT(expect_strains(test), IsEmpty());
}

TEST(Gauge, AStrainBeyondTheVoidsIsRefusedWithItsRow) {
  lab::Test test = curve_test({20, 40, 80, 160});
  test.readings.strain.back() = 0.61;  // e0 / (1 + e0) is 0.6.
  EXPECT_EQ(reduce(test).error, Note::error("strain-impossible", {{"row", 5}}));
}

TEST(GaugeReset, StepsThatEachStartFromZeroOrFromTheFirstReadingAreAddedUp) {
  for (const double first : {0.0, 0.0025}) {
    for (const double later : {0.0, first}) {
      lab::Test test = clean();
      for (std::size_t n = 0; n < loads.size(); ++n) set_gauge(test, n, n == 0 ? first : later);
      EXPECT_THAT(expect_strains(test), Contains("steps-restart-from-zero")) << first << " " << later;
    }
  }
}

TEST(GaugeReset, AFastStepAfterASmallOneIsAddedUpLikeTheRest) {
  const Series ends{0.003, 0.026, 0.031, 0.08, 0.145};
  lab::Test test = incremental_test({25, 50, 100, 200, 400}, ends, 0.01);
  for (std::size_t n = 1; n < ends.size(); ++n) set_gauge(test, n, 0);
  EXPECT_THAT(expect_strains(test, ends), ElementsAre("steps-restart-from-zero"));
}

TEST(GaugeReset, StepsAreAddedUpWhereOnlyTheClockOfTheStepStartsAgain) {
  lab::Test test = clean();
  Readings& r = test.readings;
  r.step_time = r.time;
  for (std::size_t i = 0; i < r.size(); ++i) r.time[i] += day * r.step[i];
  for (std::size_t n = 0; n < loads.size(); ++n) set_gauge(test, n, 0);
  EXPECT_THAT(expect_strains(test), ElementsAre("steps-restart-from-zero"));
}

TEST(GaugeReset, OneResetIsUndoneWhateverTheGaugeIsSetTo) {
  for (const double sign : {1, -1}) {
    for (const double reading : {0.0, 5e-4, -0.005}) {
      lab::Test test = clean();
      set_gauge(test, 4, reading);
      for (double& value : test.readings.displacement) value *= sign;
      EXPECT_THAT(expect_strains(test), Contains(reading == 0 ? "steps-restart-from-zero" : "gauge-reset")) << reading;
    }
  }
}

TEST(GaugeReset, AFalseZeroAtTimeZeroIsLeftOutAndIsNoReset) {
  lab::Test test = clean();
  for (std::size_t n = 1; n < loads.size(); ++n) test.readings.displacement[n * per_step] = 0;
  EXPECT_THAT(expect_strains(test), ElementsAre("false-zeros-left-out"));
  test.as_simulated = true;  // As a register's file is, whose sign and zero are fixed.
  EXPECT_EQ(reduce(test).left_out, loads.size() - 1);
}

TEST(GaugeReset, ASandThatSettlesAtOnceHasNoneWhicheverWayItsGaugeTurns) {
  for (const double sign : {1, -1}) {
    lab::Test test = clean();
    Series& gauge = test.readings.displacement;
    for (std::size_t i = 1; i < gauge.size(); ++i) gauge[i] = sign * height * strains[i / per_step];
    EXPECT_EQ(expect_strains(test).size(), sign > 0 ? 0 : 1);
  }
}

TEST(GaugeReset, TheUserCanOverruleIt) {
  lab::Test test = clean();
  set_gauge(test, 4, 0);
  EXPECT_NEAR(reduce(test, {.mend = false}).steps.at(4).strain.value, 0.14 - 0.08, 1e-9);
}

TEST(GaugeReset, RandomTestsKeepTheirStrainsWhetherTheStepsRunOnOrStartAgain) {
  std::mt19937 random(1);
  const auto between = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
  for (int trial = 0; trial < 60; ++trial) {
    Series ends{between(0.001, 0.02)};
    for (std::size_t n = 1; n < loads.size(); ++n)
      ends.push_back(ends.back() +
                     (loads[n] > loads[n - 1] ? between(0.002, 0.08) : -between(0.02, 0.2) * ends.back()));
    lab::Test test = incremental_test(loads, ends, std::pow(10, between(-4, -1.5)));
    EXPECT_THAT(expect_strains(test, ends), IsEmpty()) << trial;
    for (std::size_t n = 1; n < loads.size(); ++n) set_gauge(test, n, 0);
    EXPECT_THAT(expect_strains(test, ends), ElementsAre("steps-restart-from-zero")) << trial;
  }
}

TEST(Outliers, ASpikeIsReplacedAndItsRowIsNamed) {
  lab::Test test = clean();
  const std::size_t spike = 3 * per_step + 12;
  const double truth = test.readings.displacement[spike];
  test.readings.displacement[spike] += 5e-4;
  const Prepared prepared = prepare(test, {});
  EXPECT_NEAR(prepared.test.readings.displacement[spike], truth, 1e-7);
  const Facts facts{{"count", 1}, {"rows", std::vector{spike + 2}}, {"more", false}};
  EXPECT_THAT(prepared.test.assumptions, ElementsAre(Note::info("outliers-repaired", facts)));
}

TEST(Outliers, ALastReadingThatTheNextStepDoesNotContinueIsReplaced) {
  lab::Test test = clean();
  test.readings.displacement[4 * per_step - 1] += 3e-4;
  EXPECT_THAT(expect_strains(test), ElementsAre("outliers-repaired"));
}

}  // namespace
}  // namespace oedo::lab::synthetic
