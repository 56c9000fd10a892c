#include <gtest/gtest.h>

#include <cmath>

#include "models/closed_forms/vertical.hpp"
#include "solver/sensitivity.hpp"
#include "support/cases.hpp"

namespace oedo::test {
namespace {

const Settings drained{"soil.permeability={ law = 'constant', kv = '1e-3 m/s' }"};

double stress_at_rate(const std::string& rate, const Settings& model) {
  return last(simulate(specimen + clay + stage("strain_rate = '" + rate + "'; until = { strain = '20 %' }"),
                       drained + model))
      .effective_stress;
}

TEST(Isotache, TenfoldRateRaisesStressByCalphaOverCc) {
  EXPECT_NEAR(stress_at_rate("1e-5 1/s", {}) / stress_at_rate("1e-6 1/s", {}), std::pow(10, 0.036 / 0.9), 1e-4);
}

TEST(Isotache, RelaxationFollowsTheClosedForm) {
  // At constant void ratio (stress / start)^(-Cc / Calpha) grows linearly, from a creep rate that the CRS stage sets.
  const Solution solution = simulate(specimen + clay + stage("strain_rate = '1e-5 1/s'; until = { strain = 0.2 }") +
                                         stage("strain_rate = '0 1/s'; duration = '10 d'"),
                                     drained);
  const double creep_rate = 3 * 1e-5 * (0.81 / 0.9);
  const double ratio = std::pow(1 + 0.9 / 0.036 * creep_rate * ln10 / 0.09 * 10 * day, -0.036 / 0.9);
  EXPECT_NEAR(last(solution).total_stress / solution.stages[0].end.total_stress, ratio, 1e-4);
  EXPECT_NEAR(last(solution).strain, 0.2, 1e-9);
}

// Another solver, on 3200 cells, reached 800 kPa at 22723.1 s. On a coarse mesh the soil at the drain seals long
// before.
TEST(Stages, CrsOnASoilThatSealsItsOwnDrainReachesItsStress) {
  const std::string text = specimen + clay + stage("strain_rate = '1 %/h'; until = { stress = '800 kPa' }");
  const Settings soil{"specimen.height=25 mm",
                      "specimen.initial_stress=10 kPa",
                      "soil.void_ratio=2.5",
                      "soil.OCR=7",
                      "soil.Cc=1.2",
                      "soil.Cr=0.12",
                      "soil.Calpha=0.048",
                      "soil.permeability.kv=1.5e-9 m/s",
                      "soil.permeability.Ck=0.2"};
  const Solution solution = simulate(text, soil);
  ASSERT_FALSE(solution.failure);
  EXPECT_NEAR(last(solution).time, 22723.1, 1);
  EXPECT_EQ(simulate(text, soil + Settings{"soil.permeability.Ck=0.1"}).failure.value().cause,
            Failure::Cause::stress_unbounded);
}

TEST(Stages, ARampFollowsOlsonsSolution) {
  // By superposition, U is the mean of Terzaghi's U over the ages of the parts of the load.
  const Solution solution =
      simulate(specimen + linear_soil + stage("stress = '200 kPa'; ramp = '1000 s'; duration = '3000 s'"),
               {"output.times=['400 s', '1000 s', '3000 s']"});
  for (const Row& row : solution.history) {
    double degree = 0;
    for (int i = 0; i < 10000; ++i)
      degree += closed_form::terzaghi_degree(std::max(row.time - (i + 0.5) / 10, 0.0) / 4000) / 10000;
    EXPECT_NEAR(row.strain / 0.1, degree, 1e-4);
    EXPECT_NEAR(row.total_stress, 100 + std::min(row.time / 10, 100.0), 1e-9);
  }
}

TEST(Stages, UnloadingSuperposesOnUnfinishedConsolidation) {
  const Solution solution = simulate(specimen + linear_soil + load("200 kPa", "800 s") + load("50 kPa", "400 s"));
  EXPECT_NEAR(last(solution).strain, 0.1 * closed_form::terzaghi_degree(0.3) - 0.15 * closed_form::terzaghi_degree(0.1),
              5e-6);
}

TEST(Stages, EachEndConditionIsLocatedExactly) {
  const Solution solution = simulate(specimen + clay + stage("strain_rate = '2 %/h'; until = { stress = '300 kPa' }") +
                                     stage("stress = '500 kPa'; until = { consolidation = '90 %' }") +
                                     stage("stress = 'hold'; until = { strain = '22 %' }") +
                                     stage("strain_rate = '-1 %/h'; until = { strain = '21 %' }") +
                                     stage("stress = '900 kPa'; ramp = '1 h'; until = { stress = '700 kPa' }") +
                                     stage("strain_rate = '0 1/s'; until = { stress = '450 kPa' }"));
  ASSERT_FALSE(solution.failure);
  EXPECT_NEAR(solution.stages[0].end.total_stress, 300, 1e-7);
  EXPECT_NEAR(solution.stages[1].end.mean_excess_pressure, 20, 1e-7);
  EXPECT_NEAR(solution.stages[2].end.strain, 0.22, 1e-10);
  EXPECT_NEAR(solution.stages[3].end.stage_time, 3600, 1e-3);
  EXPECT_NEAR(solution.stages[4].end.total_stress, 700, 1e-7);
  EXPECT_NEAR(solution.stages[5].end.total_stress, 450, 1e-7);
  EXPECT_EQ(solution.stages[1].reason, StageEnd::consolidation);
}

TEST(Stages, NinetyPercentConsolidationComesAtTerzaghisTime) {
  const Solution solution =
      simulate(specimen + linear_soil + stage("stress = '200 kPa'; duration = '1 d'; until = { consolidation = 0.9 }"));
  EXPECT_NEAR(last(solution).time / 4000, 0.84809, 4e-4);
}

TEST(Stages, DurationEndsAStageWhoseConditionComesLater) {
  const Solution solution = simulate(specimen + linear_soil +
                                     stage("stress = '200 kPa'; duration = '100 s'; until = { consolidation = 0.9 }"));
  EXPECT_EQ(last(solution).time, 100);
  EXPECT_EQ(solution.stages[0].reason, StageEnd::duration);
}

TEST(Stages, ARampAfterStrainControlStartsFromTheStressReached) {
  const Solution solution = simulate(specimen + clay + stage("strain_rate = '2 %/h'; duration = '3 h'") +
                                         stage("stress = '400 kPa'; ramp = '2 h'; duration = '2 h'"),
                                     {"output.times=['3 h', '4 h']"});
  EXPECT_NEAR(solution.history[1].total_stress, (solution.history[0].total_stress + 400) / 2, 1e-8);
}

TEST(Stages, ALinearSoilMayStartAndEndAtZeroStress) {
  const Solution solution = simulate(specimen + linear_soil + load("100 kPa", "1 d") + load("0 kPa", "1 d"),
                                     {"specimen.initial_stress=0 kPa"});
  ASSERT_FALSE(solution.failure);
  EXPECT_NEAR(solution.stages[0].end.strain, 0.1, 1e-5);
  EXPECT_NEAR(last(solution).strain, 0, 1e-5);
}

// From another solver's table of the end of primary consolidation against thickness.
TEST(Isotache, ThickerLayersStrainMoreByTheEndOfPrimary) {
  const std::string text = specimen + clay + stage("stress = '300 kPa'; until = { consolidation = 0.99 }");
  for (const auto& [height, time, strain] :
       {std::tuple{"20 mm", 2236.0, 0.07338}, {"2 m", 3.234e7, 0.12291}, {"10 m", 9.097e8, 0.14020}}) {
    const Row end =
        last(simulate(text, {"soil.OCR=1.5", "specimen.drainage=both", std::string("specimen.height=") + height}));
    EXPECT_NEAR(end.time, time, 2e-3 * time);
    EXPECT_NEAR(end.strain, strain, 3e-5);
  }
}

TEST(Isotache, UnloadedCreepOfADrainedSoilIsCalphaLogTime) {
  const Problem problem = parse(specimen + clay + load("110 kPa", "99 d"), drained).problem;
  EXPECT_NEAR(unloaded_creep(problem, solve(problem)), 0.02 * 0.036 / 3 * 2, 1e-6);
}

TEST(History, ATimeAtTheEndOfAStageBelongsToIt) {
  const Solution solution =
      simulate(specimen + linear_soil + load("200 kPa", "0.1 h") + load("300 kPa", "0.2 h") + load("50 kPa", "1 h"),
               {"output.times=['0 s', '6 min', '0.3 h', '1081 s']"});
  ASSERT_EQ(solution.history.size(), 4);
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_EQ(solution.history[i].stage, i);
    EXPECT_DOUBLE_EQ(solution.history[i].total_stress, (std::array{100.0, 200.0, 300.0, 50.0}[i]));
  }
}

TEST(History, ChosenTimesRiseAndCoverEachStepFromItsStart) {
  const Solution solution = simulate(specimen + clay + stage("stress = ['200 kPa', '400 kPa']; duration = '1 d'") +
                                     stage("stress = '100 kPa'; ramp = '1 h'; duration = '1 d'"));
  for (std::size_t i = 1; i < solution.history.size(); ++i) {
    EXPECT_GT(solution.history[i].time, solution.history[i - 1].time);
    EXPECT_LT(std::abs(solution.history[i].strain - solution.history[i - 1].strain), 0.004);
  }
  EXPECT_EQ(solution.history.back().time, 3 * day);
}

TEST(Failure, StopsWhenTheVoidsAreGone) {
  const Solution solution = simulate(specimen + linear_soil + stage("strain_rate = '1e-7 1/s'; duration = '1 yr'"));
  EXPECT_EQ(solution.failure.value().cause, Failure::Cause::void_ratio_zero);
  // The drained face leads the mean strain by rate H^2 / (3 cv).
  EXPECT_NEAR(solution.failure->time, 2.0 / 3 / 1e-7 - 4000.0 / 3, 5);
  EXPECT_EQ(solution.history.back().time, solution.failure->time);
}

TEST(Failure, StopsWhenTheEffectiveStressIsGone) {
  const std::string unloading = stage("strain_rate = '-1e-6 1/s'; duration = '1 yr'");
  const Solution linear = simulate(specimen + linear_soil + unloading);
  EXPECT_EQ(linear.failure.value().cause, Failure::Cause::effective_stress_zero);
  EXPECT_NEAR(linear.failure->time, 0.1 / 1e-6 - 4000.0 / 3, 5);
  EXPECT_EQ(simulate(specimen + clay + unloading).failure.value().cause, Failure::Cause::effective_stress_zero);
}

}  // namespace
}  // namespace oedo::test
