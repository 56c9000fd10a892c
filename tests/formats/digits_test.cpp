#include "text/digits.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <random>

namespace oedo {
namespace {

void expect_as_printf(double value, int digits) {
  std::array<char, longest_digits> ours{};
  std::array<char, longest_digits> theirs{};
  std::snprintf(theirs.data(), theirs.size(), "%.*g", digits, value);
  ASSERT_EQ(std::string(ours.data(), write_digits(ours.data(), value, digits)), theirs.data()) << digits;
}

TEST(Digits, AreThoseOfPrintf) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> share(-1, 1);
  for (int digits = 1; digits <= 17; ++digits) {
    for (const double value : {0.0, -0.0, 5e-324, 1.7e308}) expect_as_printf(value, digits);
    for (int power = -25; power <= 25; ++power) {
      const double decade = std::pow(10, power);
      for (const double edge : {1.0, 1 - 1e-16, 0.95, 0.99999995, 0.9999999999, 0.125, 0.5, 2.5, 1.00000005})
        expect_as_printf(edge * decade, digits);
      for (int i = 0; i < 100; ++i) {
        expect_as_printf(share(random) * decade, digits);
        expect_as_printf(std::round(1000 * share(random)) * decade, digits);
      }
    }
  }
}

}  // namespace
}  // namespace oedo
