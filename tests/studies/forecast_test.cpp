#include <gtest/gtest.h>

#include "studies/forecast/sampler.hpp"
#include "studies/forecast/works.hpp"

namespace oedo::studies {
namespace {

Track monthly(std::size_t count) {
  Track track{.range = 1, .starts_at_zero = true};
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
  const Track unread = monthly(24);
  const std::vector<double> model = exponential(unread, {0, 0});
  constexpr int trials = 1500;
  std::array<double, 3> squares{};
  for (int trial = 0; trial < trials; ++trial) {
    const std::vector<double> truth = draw_truth(unread, model, {}, random);
    Track track = unread;
    for (std::size_t i = 1; i < 10; ++i) track.readings[i] = truth[i] + noise_of(track, {}) * random.normal();
    const double one = draw_truth(track, model, {}, random).back();
    const double other = draw_truth(track, model, {}, random).back();
    squares[0] += square(one - truth.back());
    squares[1] += square(one - other);
    squares[2] += square(draw_truth(unread, model, {}, random).back() - truth.back());
  }
  EXPECT_NEAR(squares[0] / squares[1], 1, 0.12);
  EXPECT_LT(squares[0], squares[2] / 3);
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
