#include "lab/douglas_peucker.hpp"

#include <gmock/gmock.h>

#include <random>

namespace oedo::lab {
namespace {

using ::testing::ElementsAre;

/// Of a point from the chord, for evenly spaced values.
auto height_above_chord(const std::vector<double>& y) {
  return [&y](std::size_t first, std::size_t i, std::size_t last) {
    const double share = static_cast<double>(i - first) / static_cast<double>(last - first);
    return std::abs(y[i] - y[first] - share * (y[last] - y[first]));
  };
}

TEST(DouglasPeucker, KeepsTheCornersOfAPolylineAndTheCoarsestFirst) {
  const std::vector<double> y{0, 3, 6, 9, 9, 9, 9, 8, 7};
  EXPECT_THAT(douglas_peucker({0, 8}, 0.1, height_above_chord(y)), ElementsAre(0, 3, 6, 8));
  EXPECT_THAT(douglas_peucker({0, 8}, 0.1, height_above_chord(y), 3), ElementsAre(0, 3, 8));
  EXPECT_THAT(douglas_peucker({0, 1, 8}, 10, height_above_chord(y)), ElementsAre(0, 1, 8));
}

TEST(DouglasPeucker, KeepsAGapAndThePointsBesideIt) {
  const std::vector<double> y{0, 1, NAN, 3, 4};
  EXPECT_THAT(douglas_peucker({0, 4}, 1, height_above_chord(y)), ElementsAre(0, 1, 2, 3, 4));
}

TEST(DouglasPeucker, LeavesNoPointOfARandomWalkBeyondTheTolerance) {
  std::mt19937 random(1);
  std::vector<double> y{0};
  while (y.size() < 2000) y.push_back(y.back() + std::normal_distribution()(random));
  const std::vector<std::size_t> kept = douglas_peucker({0, y.size() - 1}, 4, height_above_chord(y));
  EXPECT_LT(kept.size(), y.size() / 10);
  for (std::size_t n = 1; n < kept.size(); ++n) {
    for (std::size_t i = kept[n - 1]; i < kept[n]; ++i) EXPECT_LE(height_above_chord(y)(kept[n - 1], i, kept[n]), 4);
  }
}

}  // namespace
}  // namespace oedo::lab
