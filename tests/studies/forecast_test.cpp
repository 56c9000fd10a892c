#include <gtest/gtest.h>

#include "studies/forecast/milestone.hpp"
#include "studies/forecast/sampler.hpp"
#include "studies/forecast/sharing.hpp"
#include "studies/forecast/works.hpp"

namespace oedo::studies {
namespace {

Track monthly(std::size_t count) {
  Track track{.range = 1, .starts_at_zero = true, .model_spread = 0.2};
  for (std::size_t i = 0; i < count; ++i) track.times.push_back(30 * day * static_cast<double>(i));
  track.ages = track.times;
  track.readings.assign(count, NAN);
  track.leaps.resize(count);
  return track;
}

std::vector<double> exponential(const Track& track, const std::vector<double>& z) {
  std::vector<double> curve;
  curve.reserve(track.times.size());
  for (const double time : track.times)
    curve.push_back(-std::exp(0.3 * z[0]) * std::expm1(-time / (150 * day) * std::exp(0.5 * z[1])));
  return curve;
}

/// If the truth is itself a draw of the errors, a draw given its readings is above it half the time, and as far from it
/// as from another such draw.
TEST(ForecastErrors, DrawsGivenReadingsAreExchangeableWithTheTruth) {
  Random random(1);
  Track ends_read = monthly(24);
  const std::vector<double> model = exponential(ends_read, {0, 0});
  ends_read.readings.back() = model.back();
  constexpr int trials = 1500;
  constexpr std::size_t gap = 6;
  std::array<double, 3> squares{};
  for (int trial = 0; trial < trials; ++trial) {
    const std::vector<double> truth = draw_truth(ends_read, model, {}, random, 0);
    Track track = ends_read;
    for (const std::size_t i : {1, 2, 3, 4, 8, 9}) track.readings[i] = truth[i] + noise_of(track, {}) * random.normal();
    const double one = draw_truth(track, model, {}, random, 0)[gap];
    const double other = draw_truth(track, model, {}, random, 0)[gap];
    squares[0] += square(one - truth[gap]);
    squares[1] += square(one - other);
    squares[2] += square(draw_truth(ends_read, model, {}, random, 0)[gap] - truth[gap]);
  }
  EXPECT_NEAR(squares[0] / squares[1], 1, 0.12);
  EXPECT_LT(squares[0], squares[2] / 3);
}

TEST(ForecastErrors, AfterTheLastReadingADrawOnlySettlesIfTheModelDoes) {
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    Track track = monthly(60);
    const std::vector<double> read = exponential(track, {random.normal(), 2 * random.normal()});
    std::copy_n(read.begin(), 10, track.readings.begin());
    const ErrorSizes sizes{random.normal(), 0, random.normal(), 2 * random.normal()};
    const std::vector<double> truth = draw_truth(track, exponential(track, {0, 0}), sizes, random, random.normal());
    EXPECT_TRUE(std::is_sorted(truth.begin() + 9, truth.end())) << trial;
  }
}

/// With a correlation r between them, one plate's z gives the other's a mean of r z and a variance of 1 - r².
TEST(ForecastSharing, APlateThatIsKnownMovesItsNeighbourByTheirCorrelation) {
  Random random(4);
  SoilSample known(4000);
  for (std::vector<double>& soil : known) soil = {1.5 + 0.01 * random.normal(), random.normal()};
  const Sharing sharing = share_soils({known, {}}, 2, 0);
  const std::vector<double> middle = sharing.priors[1].soil({0, 0});
  EXPECT_NEAR(middle[0], 0.5 * 1.5, 0.03);
  EXPECT_NEAR(sharing.priors[1].soil({1, 0})[0] - middle[0], std::sqrt(1 - 0.25), 0.01);
  EXPECT_NEAR(middle[1], 0, 0.01);
  EXPECT_NEAR(sharing.priors[0].soil({0, 0})[0], 0, 1e-9);
}

/// For n normal variables that are correlated by a half, all are below their medians with a chance of 1 / (n + 1).
TEST(ForecastMilestone, NineteenLikePlatesAreAllBelowTheirMediansOnceInTwenty) {
  Outlook plate{.earliest = {0, 100 * day, 200 * day}};
  for (int n = 0; n <= 400; ++n) {
    const double middle = 0.2 - 0.001 * n;
    plate.waits.push_back({n * day, {middle - 0.1, middle, middle + 0.1}});
  }
  const Bounds all = earliest_for_all(std::vector<const Outlook*>(19, &plate), 0.1);
  EXPECT_NEAR(all.low / day, 100, 2);
  EXPECT_GT(all.high, 250 * day);
}

TEST(ForecastSampler, AgreesWithWeightingThePriorsDraws) {
  std::vector<Track> tracks{monthly(6)};
  tracks[0].readings = exponential(tracks[0], {1, -0.5});
  const auto curves = [&](const std::vector<double>& z, std::size_t /*count*/) {
    return Curves{exponential(tracks[0], z)};
  };

  Random random(2);
  constexpr int draws = 40000;
  double weights = 0;
  std::array<double, 2> sums{};
  for (int draw = 0; draw < draws; ++draw) {
    const std::vector<double> z{random.normal(), random.normal()};
    const ErrorSizes sizes{random.normal(), random.normal(), random.normal(), random.normal()};
    const double weight = std::exp(log_likelihood(tracks[0], exponential(tracks[0], z), sizes, 0, 6).of_all);
    weights += weight;
    sums = {sums[0] + weight * z[0], sums[1] + weight * z[0] * z[0]};
  }

  Sampler sampler(1000, 2, tracks, curves, [](const std::vector<double>&) { return true; }, 3, {});
  for (const std::size_t count : {3, 6}) sampler.take_in(count, [](double) {});
  std::array<double, 2> found{};
  for (const Member& member : sampler.members())
    found = {found[0] + member.coordinates[0] / 1000, found[1] + square(member.coordinates[0]) / 1000};
  EXPECT_NEAR(found[0], sums[0] / weights, 0.1);
  EXPECT_NEAR(found[1], sums[1] / weights, 0.15);
  EXPECT_NEAR(sampler.log_evidence(), std::log(weights / draws), 0.25);
}

TEST(ForecastWorks, AScatteredSurveyComesToItsLifts) {
  lab::FieldRecord record;
  Random random(4);
  for (int week = 0; week < 40; ++week) {
    record.times.push_back(7 * day * week);
    record.fill.push_back((week < 10 ? 1 : (week < 30 ? 3 : 2)) + random.uniform(-0.03, 0.03));
  }
  const std::vector<DatedLift> lifts = lifts_of(record);
  ASSERT_EQ(lifts.size(), 3);
  EXPECT_NEAR(lifts[0].thickness, 1, 0.02);
  EXPECT_EQ(lifts[1].time, 63 * day);
  EXPECT_EQ(lifts[1].ramp, 7 * day);
  EXPECT_NEAR(lifts[1].thickness, 3, 0.02);
  EXPECT_NEAR(lifts[2].thickness, 2, 0.02);
}

}  // namespace
}  // namespace oedo::studies
