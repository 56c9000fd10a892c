#include "lab/fitting.hpp"

#include <gtest/gtest.h>

#include <random>

namespace oedo::lab {
namespace {

// Through n even points of y = x², the line of least squares has the slope 2 m and the value m² + (n² - 1) / 12 at
// their middle m.
TEST(RunningFit, ShortAndLongRunsOfAParabolaHaveTheirExactLines) {
  Series x;
  Series y;
  for (int i = 0; i < 5000; ++i) {
    x.push_back(1e6 + i);
    y.push_back(i * i);
  }
  const RunningFit fits(x, y);
  for (const std::size_t reach : {1, 7, 23, 24, 25, 100, 2001}) {
    for (std::size_t middle = 2500; middle < 2520; ++middle) {
      const RunningFit::Fit fit = fits.over(middle - reach, middle + reach, middle);
      const auto m = static_cast<double>(middle);
      const auto n = static_cast<double>(2 * reach + 1);
      EXPECT_NEAR(fit.slope, 2 * m, 1e-6) << reach;
      EXPECT_NEAR(fit.value, m * m + (n * n - 1) / 12, 1e-5) << reach;
    }
  }
}

TEST(Noise, OfNormalScatterIsItsStandardDeviation) {
  std::mt19937 random(1);
  Series time;
  Series gauge;
  for (int i = 0; i < 20'000; ++i) {
    time.push_back(i);
    gauge.push_back(std::sqrt(i) + std::normal_distribution(0.0, 0.3)(random));
  }
  EXPECT_NEAR(noise(time, gauge), 0.3, 0.01);
  EXPECT_NEAR(Noise(time, gauge).rare(), 0.3, 0.01);
}

// Rounding to a division is uniform over it, and so has a standard deviation of the division over √12.
TEST(Noise, OfAGaugeThatMostlyRepeatsIsThatOfItsRounding) {
  for (const int count : {5000, 1'000'000}) {
    Series time;
    Series gauge;
    for (int i = 0; i < count; ++i) {
      time.push_back(i);
      gauge.push_back(0.002 * std::round(1000.0 * i / count));
    }
    EXPECT_NEAR(noise(time, gauge), 0.002 / std::sqrt(12), 1e-12) << count;
  }
}

}  // namespace
}  // namespace oedo::lab
