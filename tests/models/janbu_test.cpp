#include <fmt/core.h>
#include <gmock/gmock.h>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>

#include "studies/sampling.hpp"
#include "support/cases.hpp"
#include "text/errors.hpp"

namespace oedo::test {
namespace {

using compression::Law;
using compression::Point;
using compression::Response;
using compression::Step;
using ::testing::HasSubstr;

const std::string norwegian = "M0 = '6 MPa', m = 18, reference_stress = '60 kPa'";
const std::string swedish = "M0 = '6 MPa', ML = '900 kPa', limit_stress = '220 kPa', m = 12";
const std::string finnish = "m_recompression = 70, beta_recompression = 0.5, m = 8, beta = -0.5";

/// It starts at 100 kPa, and yields at 150 kPa.
Case specimen_of_janbu(const std::string& keys) {
  return parse(
      fmt::format(
          "soil = {{ model = 'janbu', OCR = 1.5, permeability = {{ law = 'constant', kv = '1e-9 m/s' }}, {} }}\n",
          keys) +
      specimen + load("200 kPa", "1 d"));
}

std::shared_ptr<const Law> law_of(const std::string& keys) {
  return specimen_of_janbu(keys).problem.layers.front().compression;
}

std::string refusal_of(const std::string& keys) {
  try {
    specimen_of_janbu(keys);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

/// Drives a law at one point by backward Euler steps. Each call returns the strain.
struct Sample {
  std::shared_ptr<const Law> law;
  Point point{.initial_void_ratio = 2, .initial_stress = 100, .log_ocr = std::log(1.5)};

  double go_to(double stress, double time = 1) {
    point.stress = stress;
    const Response response = law->respond(point, Step(1 / time));
    point.previous_plastic = point.base_plastic = response.plastic;
    point.previous_further = point.base_further = response.further;
    return response.compression / (1 + point.initial_void_ratio);
  }

  double hold(double stress, double duration) {
    double strain = go_to(stress, 1e-30);
    for (double time = 0; time < duration * (1 - 1e-12);) {
      const double step = std::min(1e-3 * (time + 1e-6), duration - time);
      strain = go_to(stress, step);
      time += step;
    }
    return strain;
  }
};

TEST(Janbu, EachFormFollowsItsIntegralWithOrWithoutAVoidRatio) {
  for (const double void_ratio : {0.0, 2.0}) {
    const auto strain = [&](const std::string& keys, double stress) {
      return Sample{law_of(keys), {void_ratio, 100, std::log(1.5)}}.go_to(stress);
    };
    EXPECT_NEAR(strain(norwegian, 130), 30.0 / 6000, 1e-14);
    EXPECT_NEAR(strain(norwegian, 600), 50.0 / 6000 + std::log(540.0 / 90) / 18, 1e-14);
    EXPECT_NEAR(strain(swedish, 200), 50.0 / 6000 + 50.0 / 900, 1e-14);
    EXPECT_NEAR(strain(swedish, 600), 50.0 / 6000 + 70.0 / 900 + std::log(1 + 12 * 380.0 / 900) / 12, 1e-14);
    EXPECT_NEAR(strain(finnish, 121), 0.1 / 35, 1e-14);
    EXPECT_NEAR(strain(finnish, 400), (std::sqrt(1.5) - 1) / 35 + (1 / std::sqrt(1.5) - 0.5) / 4, 1e-14);
  }
}

TEST(Janbu, AnExponentOfOneGivesTheGreaterOfTwoConstantModuli) {
  for (const double least : {500.0, 1000.0, 2000.0}) {
    Sample sample{law_of(fmt::format("M0 = '6 MPa', m = 10, beta = 1, ML = '{} kPa'", least))};
    EXPECT_NEAR(sample.go_to(250), 50.0 / 6000 + 100 / std::max(least, 1000.0), 1e-14);
  }
}

TEST(Janbu, UnloadingKeepsTheRatioOfTheModuliAtYield) {
  Sample sample{law_of(norwegian)};
  const double peak = sample.go_to(600);
  const double to_yield = 18 * 90.0 / 6000 * std::log(6) / 18;
  EXPECT_NEAR(sample.go_to(150), peak - to_yield, 1e-14);
  EXPECT_NEAR(sample.go_to(30), peak - to_yield - 120.0 / 6000, 1e-14);
  EXPECT_NEAR(sample.go_to(600), peak, 1e-14);
}

TEST(Janbu, ATenthOfTheStrainIsPlasticWhereTheSoilStiffensAtYield) {
  Sample sample{law_of("M0 = '1 MPa', m = 20")};
  EXPECT_NEAR(sample.go_to(600), 0.05 + std::log(4) / 20, 1e-14);
  EXPECT_NEAR(sample.go_to(100), 0.1 * std::log(4) / 20, 1e-14);
}

TEST(Janbu, WithNoExponentsItIsLogLinearOrIsotache) {
  const std::string keys = fmt::format("m = {}, m_recompression = {}", 3 * ln10 / 0.9, 3 * ln10 / 0.09);
  const auto straight = [](const Settings& settings) {
    return parse(specimen + clay + load("200 kPa", "1 d"), settings).problem.layers.front().compression;
  };
  const auto expect_same = [](Sample one, Sample other) {
    for (const double stress : {120.0, 149.0, 400.0, 400.0, 30.0, 390.0, 2000.0}) {
      for (const double time : {1e-3, 1e3, 1e7}) EXPECT_NEAR(one.go_to(stress, time), other.go_to(stress, time), 1e-12);
    }
  };
  EXPECT_FALSE(law_of(keys)->creep());
  expect_same({law_of(keys)}, {straight(log_linear)});
  for (const std::string& creep : {std::string(", Calpha_strain = 0.012"), fmt::format(", r_s = {}", ln10 / 0.012)}) {
    const auto law = law_of(keys + creep);
    expect_same({law}, {straight({})});
    expect_same({law->creep()->without_creep()}, {straight(log_linear)});
    expect_same({law->creep()->under_a(1.2)}, {straight({})->creep()->under_a(1.2)});
    expect_same({law->creep()->under_b(1.2)}, {straight({})->creep()->under_b(1.2)});
  }
}

TEST(Janbu, EveryPointCreepsByTheTimeResistanceAtItsOwnYieldStress) {
  for (const std::string& form : {norwegian, swedish, finnish}) {
    for (const double yield : {80.0, 150.0, 300.0}) {
      Sample sample{law_of(form + ", r_s = 250, reference_time = '2 h'"), {2, yield, 0}};
      EXPECT_NEAR(sample.go_to(yield, 1e-3) / 1e-3 * 250 * 2 * hour, 1, 1e-5) << form;
    }
  }
}

// M = 12 stress, and the elastic share at yield is 1800 / 6000.
TEST(Janbu, CreepUnderAConstantStressFollowsTheClosedFormUnderBothHypotheses) {
  const auto law = law_of("M0 = '6 MPa', m = 12, r_s = 250");
  const double on_curve = 50.0 / 6000 + std::log(2) / 12;
  for (const double days : {1.0, 1e4}) {
    EXPECT_NEAR(Sample{law}.hold(300, days * day), on_curve + std::log(days + std::pow(2, -0.7 * 250 / 12)) / 250,
                0.02 / 250);
  }
  // A point that is given no t_p has 1 d. Creep in recompression adds a little.
  const auto under_a = [&](double days) { return Sample{law->creep()->under_a(1)}.hold(3000, days * day); };
  EXPECT_NEAR((under_a(1e5) - under_a(1e3)) / std::log(100) * 250, 1, 0.02);
}

TEST(Janbu, TheEndOfPrimaryCurveOfEachPointIsShiftedByItsOwnSpacing) {
  const auto creep = law_of("M0 = '6 MPa', ML = '900 kPa', limit_stress = '2 MPa', m = 12, r_s = 250")->creep();
  const auto shifted = creep->under_a(std::pow(100, creep->spacing()));  // t_ref = 100 t_p
  for (const double yield : {60.0, 300.0}) {
    const double spacing = 900 / (250 * yield * 0.85);
    const double plastic = 0.85 * (500 * std::pow(100, -spacing) - yield) / 900;
    EXPECT_NEAR(shifted->first_loading({0, yield, 0, 500}).compression, (500 - yield) / 6000 + plastic, 1e-13);
  }
}

TEST(Janbu, CreepIsBoundedWhereTheYieldStressIsNextToNothing) {
  const auto law = law_of(swedish + ", r_s = 250");
  EXPECT_NEAR(law->creep()->secondary_slope({0, 0.01, 0, 50}), 0.2 * 50 / 900, 1e-14);
}

TEST(Janbu, RefusesKeysThatContradictEachOther) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"m = 12", "soil.M0 is missing"},
      {"M0 = '6 MPa'", "soil.m is missing"},
      {norwegian + ", m_recompression = 70", "soil.m_recompression = 70 cannot stand with soil.M0"},
      {norwegian + ", beta_recompression = 0.5", "soil.beta_recompression = 0.5 cannot stand with soil.M0"},
      {swedish + ", reference_stress = '5 kPa'", "cannot stand with soil.limit_stress"},
      {swedish + ", beta = 0.5", "soil.beta = 0.5 cannot stand with soil.limit_stress"},
      {"M0 = '6 MPa', m = 12, limit_stress = '220 kPa'", "needs ML"},
      {"M0 = '6 MPa', m = 12, ML = '7 MPa'", "must not be above soil.M0"},
      {"m_recompression = 10, m = 12", "must not be above soil.m_recompression"},
      {"M0 = '6 MPa', m = 12, reference_stress = '150 kPa'", "below the preconsolidation pressure of 150 kPa"},
      {norwegian + ", r_s = 250, Calpha_strain = 0.01", "cannot stand with soil.r_s"},
      {norwegian + ", r_s = 50", "Raise it"},
      {norwegian + ", Calpha_strain = 0.05", "Lower it"},
      {norwegian + ", reference_time = '1 d'", "is not used"},
      {norwegian + ", hypothesis = 'A'", "is for a soil that creeps"}};
  for (const auto& [keys, message] : cases) EXPECT_THAT(refusal_of(keys), HasSubstr(message)) << keys;
  EXPECT_EQ(refusal_of("M0 = '6 MPa', m = 12, reference_stress = '150 kPa', ML = '500 kPa'"), "");
}

TEST(Janbu, WarnsOfUnusualCreep) {
  EXPECT_THAT(warning_codes(specimen_of_janbu(norwegian + ", r_s = 80").notes),
              ::testing::ElementsAre("unusual-creep-ratio"));
  EXPECT_THAT(warning_codes(specimen_of_janbu(norwegian + ", r_s = 250").notes), ::testing::IsEmpty());
}

TEST(Janbu, RandomSoilsFollowTheQuadratureOfTheirModulusAndNeverRegainPlasticStrain) {
  using Quadrature = boost::math::quadrature::gauss_kronrod<double, 31>;
  studies::Random draw(1963);
  for (int soil = 0; soil < 200; ++soil) {
    const double number = draw.log_uniform(5, 60);
    const double exponent = draw.chance(0.3) ? draw.uniform(-1e-3, 1e-3) : draw.uniform(-1.5, 0.9);
    const double recompression_number = number * draw.log_uniform(1, 15);
    const double recompression_exponent = draw.uniform(0, 1);
    const double least = draw.chance(0.5) ? draw.log_uniform(200, 5000) : 0;
    const double start = draw.log_uniform(5, 100);
    const double yield = start * draw.log_uniform(1, 1.5);
    const double reference = yield * draw.uniform(-1, least > 0 ? 2 : 0.9);
    const std::string keys =
        fmt::format("m = {}, beta = {}, m_recompression = {}, beta_recompression = {}, reference_stress = '{} kPa'{}",
                    number, exponent, recompression_number, recompression_exponent, reference,
                    least > 0 ? fmt::format(", ML = '{} kPa'", least) : "");
    const auto below = [&](double stress) {
      return 1 / (100 * recompression_number * std::pow(stress / 100, 1 - recompression_exponent));
    };
    const auto beyond = [&](double stress) {
      return 1 / std::max(least, 100 * number * std::pow(std::max(stress - reference, 0.0) / 100, 1 - exponent));
    };
    Sample sample{law_of(keys), {draw.uniform(0, 3), start, std::log(yield / start)}};
    double plastic = 0;
    for (const double stress : {1.1 * yield, 2 * yield, 10 * yield}) {
      const double exact =
          Quadrature::integrate(below, start, yield) + Quadrature::integrate(beyond, yield, stress, 20, 1e-10);
      EXPECT_NEAR(sample.go_to(stress) / exact, 1, 1e-7) << keys;
      const double left = sample.go_to(start);
      EXPECT_GT(left, plastic) << keys;
      plastic = left;
    }
  }
}

}  // namespace
}  // namespace oedo::test
