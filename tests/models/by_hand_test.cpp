#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "solver/initial_state.hpp"
#include "support/cases.hpp"

// What the laws offer for a check by hand. Each soil starts at 100 kPa.
namespace oedo::test {
namespace {

Layer soil_of(std::string_view model, const std::string& keys) {
  const std::string soil = fmt::format(
      "soil = {{ model = '{}', permeability = {{ law = 'constant', kv = '1e-9 m/s' }}, {} }}\n", model, keys);
  return parse(soil + specimen + load("200 kPa", "1 d")).problem.layers.front();
}

TEST(SecondarySlope, HasItsClosedFormForEveryLawThatCreeps) {
  std::set<std::string_view> tried;
  const auto slope = [&](std::string_view model, const std::string& keys, double stress = 600) {
    tried.insert(model);
    const Layer layer = soil_of(model, keys + (model == "table" ? "" : ", void_ratio = 2") + ", OCR = 1.5");
    compression::Point point = point_under(layer, 100).loaded_to(stress);
    point.previous_plastic = point.base_plastic = 1;  // This must not count.
    return layer.given_law().creep()->secondary_slope(point);
  };
  for (const double stress : {120.0, 600.0}) {
    for (const char* model : {"isotache", "end-of-primary"})
      EXPECT_NEAR(slope(model, "Cc = 0.9, Cr = 0.09, Calpha = 0.036", stress), 0.036 / ln10, 1e-15);
  }

  const std::string natural = "a = 0.01, b = 0.15, c = 0.006";
  const double volume = 3 * std::pow(1.5, -0.01) * std::pow(4, -0.15);
  EXPECT_NEAR(slope("abc", natural), 0.006 * volume, 1e-15);
  EXPECT_NEAR(slope("abc", natural, 120), 0.006 * 3 * std::pow(1.2, -0.01), 1e-15);
  const std::string sharp = natural + ", bend = 0, stress_offset = '0 kPa'";
  EXPECT_NEAR(slope("gradual", sharp), 0.006 * volume, 1e-12);
  // With a range of 1, a quarter of the structure is left at four times the yield stress.
  EXPECT_NEAR(slope("structured", sharp + ", structure = 0.08, structure_range = 1"),
              0.006 * (1 + 0.02 / 0.14) * volume * std::exp(-0.06), 1e-12);

  // At the reference rate, d ln(stress) / d ln(rate) = c2 (1 - lower_limit).
  const double c2 = (std::log(0.3 / 0.7) - 0.935) / std::log(1e-7);
  EXPECT_NEAR(slope("lower-limit", "Cc = 0.9, Cr = 0.09"), c2 * 0.3 * 0.81 / ln10, 1e-15);
  EXPECT_NEAR(
      slope("table", "curve = [['10 kPa', 2.9], ['100 kPa', 2], ['1000 kPa', 1.1]], Cr = 0.09, Calpha_over_Cc = 0.04"),
      0.036 / ln10, 1e-14);

  const std::string swedish = "M0 = '6 MPa', ML = '900 kPa', limit_stress = '220 kPa', m = 12, r_s = 250";
  EXPECT_NEAR(slope("janbu", "M0 = '6 MPa', m = 12, r_s = 250"), 3.0 / 250, 1e-15);
  EXPECT_NEAR(slope("janbu", swedish, 150), 3.0 / 250, 1e-15);
  EXPECT_NEAR(slope("janbu", swedish), 3.0 / 250 * (600 / (900 + 12 * 380.0)) / (150 / 900.0), 1e-15);

  for (const compression::Entry& law : compression::laws()) {
    const bool creeps = std::ranges::count(law.keys, KeyRole::creep, &Key::role) > 0;
    EXPECT_TRUE(!creeps || tried.contains(law.name)) << law.name;
  }
}

// Each expected value is the law's strain_formula, written out. That of janbu is in janbu_test.cpp.
TEST(StrainFormula, GivesTheStrainOnFirstLoading) {
  for (const double stress : {120.0, 600.0}) {
    const auto strain = [&](std::string_view model, const std::string& keys) {
      const Layer layer = soil_of(model, keys);
      const InitialPoint start = point_under(layer, 100);
      return layer.compression->first_loading(start.loaded_to(stress)).compression / (1 + start.void_ratio);
    };
    EXPECT_NEAR(strain("linear", "mv = '1 1/MPa', unloading_modulus = '8 MPa', void_ratio = 2"), 1e-3 * (stress - 100),
                1e-14);
    EXPECT_NEAR(strain("natural-linear", "mv = '1 1/MPa'"), 1 - std::exp(-1e-3 * (stress - 100)), 1e-14);
    const double natural =
        stress < 150 ? 0.01 * std::log(stress / 100) : 0.01 * std::log(1.5) + 0.15 * std::log(stress / 150);
    EXPECT_NEAR(strain("abc", "a = 0.01, b = 0.15, c = 0.006, OCR = 1.5"), 1 - std::exp(-natural), 1e-14);
    for (const double placed : {2.2, 9.0}) {
      const double onset = std::pow(placed / 7, 1 / -0.2);
      const auto e = [&](double at) {
        return std::min({7 * std::pow(at, -0.2), placed - 0.05 * std::log10(1 + at / onset),
                         7 * std::pow(150, -0.2) + 0.05 * std::log10((150 + onset) / (at + onset))});
      };
      EXPECT_NEAR(strain("power", fmt::format("void_ratio = {}, coefficient = 7, exponent = -0.2, OCR = 1.5", placed)),
                  (e(100) - e(stress)) / (1 + e(100)), 1e-13);
    }
  }
  const std::set<std::string_view> with_formula{"linear", "natural-linear", "abc", "janbu", "power"};
  for (const compression::Entry& law : compression::laws())
    EXPECT_EQ(!law.strain_formula.empty(), with_formula.contains(law.name)) << law.name;
}

}  // namespace
}  // namespace oedo::test
