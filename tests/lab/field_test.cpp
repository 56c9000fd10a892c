#include <random>

#include "lab/field/jumps.hpp"
#include "lab/field/trends.hpp"
#include "support/synthetic_tests.hpp"

namespace oedo::lab::synthetic {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

/// A plate that is read every five days. `settlement` is given the day.
FieldRecord plate(int days, const std::function<double(double)>& settlement) {
  FieldRecord record{.gauges = {{.name = "Plate"}}};
  for (int n = 0; n <= days; n += 5) {
    record.times.push_back(n * day);
    record.gauges[0].values.push_back(settlement(n));
  }
  return record;
}

double exponential(double days) {
  return 0.8 * -std::expm1(-days / 100);
}

TEST(Trends, EachGivesTheEndOfItsOwnCurve) {
  const Trend of_asaoka = asaoka(plate(300, exponential), 0, infinity, false);
  EXPECT_NEAR(of_asaoka.ultimate, 0.8, 1e-9);
  EXPECT_NEAR(of_asaoka.at(500 * day), exponential(500), 1e-9);
  const Trend of_hyperbola = hyperbola(plate(300, [](double t) { return 0.8 * t / (t + 50); }), 0, infinity, false);
  EXPECT_NEAR(of_hyperbola.ultimate, 0.8, 1e-9);
  EXPECT_THAT(of_asaoka.doubts, IsEmpty());
  EXPECT_THAT(of_hyperbola.doubts, IsEmpty());
}

TEST(Trends, SayWhyTheyAreInDoubtOrGiveNothing) {
  const auto doubts = [](const FieldRecord& record, bool later = false) {
    return codes_of(asaoka(record, 0, infinity, later).doubts);
  };
  EXPECT_THAT(doubts(plate(15, exponential)), ElementsAre("trend-too-few-readings"));
  EXPECT_THAT(doubts(plate(25, exponential), true),
              ElementsAre("trend-later-load", "trend-short-record", "trend-too-early"));
  EXPECT_THAT(doubts(plate(60, [](double t) { return -exponential(t); })), ElementsAre("trend-no-settlement"));
  EXPECT_THAT(doubts(plate(300, [](double t) { return 0.05 * std::sqrt(t); })), Contains("trend-curved"));
  const FieldRecord speeding = plate(60, [](double t) { return 1e-4 * t * t; });
  EXPECT_THAT(doubts(speeding), ElementsAre("asaoka-not-slowing"));
  EXPECT_THAT(codes_of(hyperbola(speeding, 0, infinity, false).doubts), ElementsAre("hyperbola-not-slowing"));
}

TEST(PlateJumps, AnExtendedRodIsRemovedFromAllLaterReadings) {
  FieldRecord record = plate(300, [](double t) { return exponential(t) - (t > 150 ? 1 : 0); });
  repair_jumps(record, {0}, infinity);
  EXPECT_THAT(codes_of(record.notes), ElementsAre("plate-jump"));
  EXPECT_NEAR(record.gauges[0].values.back(), exponential(300), 1e-3);
}

TEST(PlateJumps, AnOutlierIsLeftOut) {
  FieldRecord record = plate(300, [](double t) { return exponential(t) + (t == 150 ? 0.2 : 0); });
  repair_jumps(record, {0}, infinity);
  EXPECT_THAT(codes_of(record.notes), ElementsAre("gauge-outlier"));
  EXPECT_TRUE(std::isnan(record.gauges[0].values[30]));
  EXPECT_EQ(record.gauges[0].values.back(), exponential(300));
}

TEST(PlateJumps, ASuddenSettlementStaysOnlyIfTheLoadChangedThen) {
  for (const double lift : {152 * day, 20 * day}) {
    FieldRecord record = plate(300, [](double t) { return exponential(t) + (t > 150 ? 0.3 : 0); });
    repair_jumps(record, {0, lift}, infinity);
    EXPECT_NEAR(record.gauges[0].values.back() - exponential(300), lift > 150 * day ? 0.3 : 0, 1e-3);
  }
}

TEST(PlateJumps, TheScatterOfASurveyIsLeftAlone) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 50; ++trial) {
    FieldRecord record =
        plate(300, [&](double t) { return exponential(t) + std::normal_distribution(0.0, 0.01)(random); });
    repair_jumps(record, {0}, infinity);
    EXPECT_THAT(codes_of(record.notes), IsEmpty()) << trial;
  }
}

}  // namespace
}  // namespace oedo::lab::synthetic
