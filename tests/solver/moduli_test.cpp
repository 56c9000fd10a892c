#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>

#include "models/closed_forms/vertical.hpp"
#include "studies/forecast/prior.hpp"
#include "studies/sampling.hpp"
#include "support/cases.hpp"
#include "text/errors.hpp"

// Soils that are given by their moduli: `janbu`, and `linear` with a modulus for unloading. All are assumed.
namespace oedo::test {
namespace {

using ::testing::HasSubstr;

std::string refusal_of(const std::string& text, const Settings& settings) {
  try {
    parse(text, settings);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

/// 8 m of soil with a buoyant weight of 6 kN/m3, and no stress at its top.
std::string bare_site(const std::string& keys, double stress = 40) {
  return fmt::format(R"(ground = {{ drainage = "both" }}
stage = [{{ stress = "{} kPa", ramp = "30 d", duration = "100 yr" }}]
layer = [{{ thickness = "8 m", unit_weight = "15.81 kN/m3", model = "janbu", permeability = {{ law = "constant", kv = "1e-8 m/s" }}, {} }}]
)",
                     stress, keys);
}

const std::array<std::string, 3> forms{"M0 = '4 MPa', m = 15, reference_stress = '5 kPa'",
                                       "M0 = '4 MPa', ML = '400 kPa', limit_stress = '100 kPa', m = 12",
                                       "m_recompression = 60, beta_recompression = 0.5, m = 10, beta = 0.5"};

TEST(JanbuGround, EachFormSettlesByItsIntegralUnderABareSurface) {
  // The integrals over the depth of ln(6 z + c) and of sqrt((6 z + c) / 100).
  const auto of_log = [](double c) { return ((48 + c) * std::log(48 + c) - c * std::log(c) - 48) / 6; };
  const auto of_root = [](double c) { return (std::pow(48 + c, 1.5) - std::pow(c, 1.5)) / 90; };
  const std::array exact{8 * 20.0 / 4000 + (of_log(35) - of_log(15)) / 15, 8 * (20.0 / 4000 + 20.0 / 400),
                         (of_root(20) - of_root(0)) / 30 + (of_root(40) - of_root(20)) / 5};
  for (std::size_t i = 0; i < forms.size(); ++i) {
    const Solution solution = simulate(bare_site(forms.at(i) + ", POP = '20 kPa'"));
    ASSERT_FALSE(solution.failure) << forms.at(i);
    EXPECT_NEAR(last(solution).settlement / exact.at(i), 1, 2e-4) << forms.at(i);
  }
}

TEST(JanbuGround, CreepAddsABoundedSettlementWhereTheYieldStressGoesToZero) {
  for (const std::string& form : {std::string("M0 = '4 MPa', m = 15"), forms[1], forms[2]}) {
    const std::string site = bare_site(form + ", OCR = 1.5");
    const double primary = last(simulate(site)).settlement;
    for (const char* hypothesis : {"layer.1.hypothesis=A", "layer.1.hypothesis=B"}) {
      const Solution solution = simulate(site, {"layer.1.r_s=400", hypothesis});
      ASSERT_FALSE(solution.failure) << form << hypothesis;
      EXPECT_GT(last(solution).settlement, primary) << form << hypothesis;
      EXPECT_LT(last(solution).settlement, 3 * primary) << form << hypothesis;
    }
  }
}

TEST(JanbuGround, RefusesAReferenceStressAboveTheYieldStressAtAnyDepth) {
  EXPECT_THAT(refusal_of(bare_site(forms[0] + ", OCR = 1.5"), {}),
              ::testing::AllOf(HasSubstr("layer.1.reference_stress"), HasSubstr("at a depth of 0")));
}

const Settings as_janbu{"soil.model=janbu", "soil.Cc=", "soil.Cr=", "soil.Calpha="};

TEST(JanbuSpecimen, WithNoExponentsItConsolidatesAsLogLinearOrIsotacheDoes) {
  const std::string text = specimen + clay + load("400 kPa", "1 h") + load("150 kPa", "1 h") + load("800 kPa", "10 d");
  const Settings moduli = as_janbu + Settings{fmt::format("soil.m={}", 3 * ln10 / 0.9),
                                              fmt::format("soil.m_recompression={}", 3 * ln10 / 0.09)};
  const auto expect_same = [&](const Settings& own, const Settings& straight) {
    const Solution found = simulate(text, moduli + own);
    const Solution expected = simulate(text, straight);
    for (std::size_t i = 0; i < 3; ++i)
      EXPECT_NEAR(found.stages.at(i).end.strain, expected.stages.at(i).end.strain, 1e-6);
  };
  expect_same({}, log_linear);
  for (const Settings& reading :
       {Settings{}, Settings{"soil.hypothesis=A"}, Settings{"soil.hypothesis=A", "soil.test_height=20 mm"}})
    expect_same(reading + Settings{"soil.Calpha_strain=0.012"}, reading);
}

TEST(JanbuSpecimen, SecondaryCompressionHasTheSlopeOfTheTimeResistanceUnderBothHypotheses) {
  for (const char* hypothesis : {"soil.hypothesis=A", "soil.hypothesis=B"}) {
    const Solution solution = simulate(specimen + clay + load("500 kPa", "100 d") + load("500 kPa", "9900 d"),
                                       as_janbu + Settings{"soil.M0=20 MPa", "soil.m=12", "soil.r_s=250", hypothesis});
    EXPECT_NEAR((last(solution).strain - solution.stages.front().end.strain) / std::log(100) * 250, 1, 2e-3)
        << hypothesis;
  }
}

TEST(JanbuGround, RandomSitesMeetTheirTolerance) {
  studies::Random draw(1967);
  for (std::size_t site = 0; site < 9; ++site) {
    const std::string text =
        bare_site(fmt::format("{}, POP = '{} kPa'", forms.at(site % 3), draw.uniform(10, 40)), draw.uniform(30, 100));
    Settings settings{fmt::format("stage.1.duration={} d", draw.log_uniform(40, 4000)), "solver.tolerance=1e-3"};
    if (site >= 3) settings.push_back(fmt::format("layer.1.r_s={}", draw.uniform(250, 600)));
    if (site >= 6) settings.emplace_back("layer.1.hypothesis=A");
    const Solution rough = simulate(text, settings);
    const Solution fine = simulate(text, settings + Settings{"solver.tolerance=3e-5"});
    ASSERT_FALSE(rough.failure || fine.failure) << text;
    EXPECT_NEAR(last(rough).settlement / last(fine).settlement, 1, 1e-3) << text;
    EXPECT_LT(std::abs(rough.water_balance_error), 1e-3) << text;
  }
}

TEST(JanbuGround, AForecastMakesASofterSoilCreepMore) {
  const auto covariance_with_m = [](const std::string& key, const std::string& value) {
    const Case site = parse(bare_site(forms[0] + ", POP = '20 kPa', " + key + " = " + value));
    const studies::Prior prior(site.problem, site.numbers, {});
    double sum = 0;
    for (std::size_t i = 0; i < prior.beliefs().size(); ++i) {
      std::vector<double> coordinates(prior.beliefs().size());
      coordinates[i] = 1;
      const auto values = prior.values(coordinates);
      sum += std::log(values.at("layer.1.m") / 15) * std::log(values.at("layer.1." + key) / std::stod(value));
    }
    return sum;
  };
  // The correlation is 0.4, and the spreads are 0.25 and 0.4.
  EXPECT_NEAR(covariance_with_m("r_s", "300"), 0.04, 1e-12);
  EXPECT_NEAR(covariance_with_m("Calpha_strain", "0.008"), -0.04, 1e-12);
}

// With an eighth of mv, cv is eight times as great, so the time factor is t / 500 s.
TEST(LinearUnloading, SwellsAsTerzaghiFindsWithTheUnloadingModulus) {
  for (const char* key : {"soil.unloading_modulus=8 MPa", "soil.mv_unloading=0.125 1/MPa"}) {
    const Solution solution =
        simulate(specimen + linear_soil + load("200 kPa", "1 d") + load("120 kPa", "1000 s"), {key});
    ASSERT_FALSE(solution.failure);
    std::size_t swelling_rows = 0;
    for (const Row& row : solution.history) {
      const double exact = row.stage < 2 ? 0.1 * closed_form::terzaghi_degree(row.stage_time / 4000)
                                         : 0.1 - 0.01 * closed_form::terzaghi_degree(row.stage_time / 500);
      EXPECT_NEAR(row.strain, exact, 1e-5) << row.time;
      swelling_rows += row.stage == 2 ? 1 : 0;
    }
    EXPECT_GT(swelling_rows, 10U);
  }
}

TEST(LinearUnloading, RemembersTheGreatestStressFromTheInitialOneOn) {
  const Solution solution = simulate(specimen + linear_soil + load("0 kPa", "1 d") + load("200 kPa", "1 d") +
                                         load("50 kPa", "1 d") + load("180 kPa", "1 d") + load("300 kPa", "1 d"),
                                     {"soil.unloading_modulus=10 MPa"});
  const std::array exact{-0.01, 0.1, 0.085, 0.098, 0.2};
  for (std::size_t i = 0; i < exact.size(); ++i) EXPECT_NEAR(solution.stages.at(i).end.strain, exact.at(i), 2e-5);
}

TEST(LinearUnloading, IsOptionalAndNeverSofterThanLoading) {
  const std::string text = specimen + linear_soil + load("200 kPa", "1 d");
  EXPECT_FALSE(parse(text).problem.any_law(&compression::Traits::kinked));
  EXPECT_EQ(refusal_of(text, {"soil.unloading_modulus=1 MPa"}), "");
  EXPECT_THAT(refusal_of(text, {"soil.unloading_modulus=0.9 MPa"}), HasSubstr("Raise it"));
  EXPECT_THAT(refusal_of(text, {"soil.mv_unloading=1.1 1/MPa"}), HasSubstr("Lower it"));
  EXPECT_THAT(refusal_of(text, {"soil.unloading_modulus=8 MPa", "soil.mv_unloading=0.1 1/MPa"}),
              HasSubstr("cannot stand with"));
  EXPECT_THAT(refusal_of(text, {"soil.unloading_modulus=8 MPa", "solver.engine=coupled"}),
              HasSubstr("is not for the coupled engine"));
}

}  // namespace
}  // namespace oedo::test
