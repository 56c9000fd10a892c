#include <gtest/gtest.h>

#include <filesystem>

#include "models/closed_forms/vertical.hpp"
#include "soak/random_case.hpp"
#include "soak/trial.hpp"
#include "support/cases.hpp"
#include "verification/check.hpp"
#include "verification/reference_case.hpp"

namespace oedo::test {
namespace {

using verification::history_error;

TEST(Reference, IndependentSolutionsAreMetWithinTheTolerance) {
  const auto cases = verification::reference_cases();
  ASSERT_GE(cases.size(), 5);
  for (const verification::ReferenceCase& reference : cases) {
    for (const char* tolerance : {"1e-3", "1e-4", "1e-5"}) {
      const Solution solution = simulate(reference.case_text, {std::string("solver.tolerance=") + tolerance});
      EXPECT_LE(reference.error(solution.history), std::stod(tolerance)) << reference.name;
      EXPECT_LT(solution.water_balance_error, 1e-9) << reference.name;
    }
  }
}

TEST(Verification, AWrongSolutionIsAMiss) {
  verification::Check check = verification::select_checks({"terzaghi-one-way"}).front();
  ASSERT_TRUE(run_check(check, "1e-4").passed);
  check.case_text.replace(check.case_text.find("\"small\""), 7, "\"finite\"");
  EXPECT_FALSE(run_check(check, "1e-4").passed);
}

TEST(Tolerance, AVeryEarlyOutputTimeRefinesTheMesh) {
  const Solution solution = simulate(specimen + linear_soil + load("200 kPa", "1 h"),
                                     {"output.times=['0.01 s', '1 h']", "solver.tolerance=1e-5"});
  EXPECT_NEAR(solution.history[0].strain / 0.1, closed_form::terzaghi_degree(0.01 / 4000), 1e-5);
}

TEST(Tolerance, AStepCutShortIsJudgedAgainstItsOwnSmallSettlement) {
  const double exact = 0.1 * closed_form::terzaghi_degree(1.0 / 4000);
  EXPECT_NEAR(last(simulate(specimen + linear_soil + load("200 kPa", "1 s"))).strain, exact, 1e-4 * exact);
}

void expect_near_its_tighter_run(const soak::Trial& trial, std::uint64_t seed) {
  using Outcome = soak::Trial::Outcome;
  for (const Outcome fault :
       {Outcome::failed_numerically, Outcome::tighter_run_stopped, Outcome::warned_of_face, Outcome::no_tighter})
    EXPECT_NE(trial.outcome, fault) << seed;
  EXPECT_LT(trial.water_balance_error, 1e-6) << seed;
  EXPECT_LT(trial.error_over_tolerance, 2) << seed;
}

TEST(Tolerance, RandomCasesConvergeAndStayNearATighterRun) {
  for (std::uint64_t n = 0; n < 90; ++n) {
    const std::uint64_t seed = n < 60 ? 1 + n : soak::first_gradual_seed + n - 60;
    const soak::Trial trial = soak::run_trial(seed);
    expect_near_its_tighter_run(trial, seed);
  }
}

TEST(Tolerance, RandomSitesConvergeAndStayNearATighterRun) {
  std::size_t finished = 0;
  // The quicker of the first, and some that once failed.
  for (const std::uint64_t index :
       {1, 2, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 18, 20, 21, 23, 24, 29, 43, 124, 248, 100121, 200017}) {
    const std::uint64_t seed = soak::first_site_seed + index;
    const soak::Trial trial = soak::run_trial(seed);
    expect_near_its_tighter_run(trial, seed);
    if (trial.outcome == soak::Trial::Outcome::finished) ++finished;
  }
  EXPECT_GE(finished, 20);
}

TEST(Tolerance, RandomSitesInPlanConvergeAndStayNearATighterRun) {
  constexpr std::size_t count = 12;
  std::size_t finished = 0;
  for (std::uint64_t seed = soak::first_plan_seed; seed < soak::first_plan_seed + count; ++seed) {
    const soak::Trial trial = soak::run_trial(seed);
    expect_near_its_tighter_run(trial, seed);
    if (trial.outcome == soak::Trial::Outcome::finished) ++finished;
  }
  EXPECT_GE(finished, 2 * count / 3);
}

// These are files, so that a change to the generator cannot replace them. Each says what it guards. One whose name
// begins with "site-" is judged as a random site is.
TEST(Tolerance, RandomCasesThatWereOnceHardStayEasy) {
  std::size_t count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(OEDO_SOURCE "/tests/solver/cases")) {
    const std::string name = entry.path().filename().string();
    const soak::Trial trial =
        soak::try_problem(read_case(read_case_text(entry.path())).problem, name.starts_with("site-"));
    EXPECT_EQ(trial.outcome, soak::Trial::Outcome::finished) << name;
    EXPECT_FALSE(trial.warned) << name;
    EXPECT_TRUE(trial.is_sound()) << name;
    EXPECT_LT(trial.effort.steps, 20'000) << name;
    ++count;
  }
  EXPECT_GE(count, 19);
}

// Under equal strain there is one ordinary differential equation. This compares
// with classical Runge-Kutta steps of it, which are far too short to pass over the peak.
TEST(Tolerance, APeakOfStressWithinAStepIsRemembered) {
  const std::string text = specimen + clay + "[drain]\ndiameter = '6.35 mm'\n" + load("300 kPa", "3 h") +
                           stage("stress = '50 kPa'; ramp = '10 h'; duration = '10 h'");
  const Settings settings{"specimen.drainage=none", "solver.kinematics=small",
                          "soil.permeability={ law = 'constant', kv = '1e-9 m/s' }"};
  const double flow = 2 * 1e-9 / (9.81 * square(0.03175) * 1.578343528);
  double stress = 100;
  double peak = 100;
  for (int second = 0; second < 13 * 3600; ++second) {
    const auto rate = [&](double time, double at) {
      const double total = time < 3 * hour ? 300 : 300 - 250 * (time - 3 * hour) / (10 * hour);
      return flow * (total - at) * 3 * ln10 * at / (total > at && at >= peak ? 0.9 : 0.09);
    };
    const double k1 = rate(second, stress);
    const double k2 = rate(second + 0.5, stress + k1 / 2);
    const double k3 = rate(second + 0.5, stress + k2 / 2);
    stress += (k1 + 2 * k2 + 2 * k3 + rate(second + 1, stress + k3)) / 6;
    peak = std::max(peak, stress);
  }
  const double exact = 0.81 * std::log10(peak / 100) + 0.09 * std::log10(stress / 100);
  EXPECT_NEAR(2 - last(simulate(text, log_linear + settings)).void_ratio, exact, 1e-4 * 0.9 * std::log10(peak / 100));
}

TEST(Drainage, BottomMirrorsTopAndBothIsTwoHalves) {
  const std::string text = specimen + clay + load("250 kPa", "1 d") + "[output]\ntimes = ['10 s', '10 min', '1 d']\n";
  const Solution top = simulate(text);
  EXPECT_LT(history_error(simulate(text, {"specimen.drainage=bottom"}).history, top.history), 1e-6);
  std::vector<Row> doubled = simulate(text, {"specimen.drainage=both", "specimen.height=40 mm"}).history;
  for (Row& row : doubled) row.settlement /= 2;
  EXPECT_LT(history_error(doubled, top.history), 1e-6);
}

TEST(Fields, SettlementAtDepthIsTheIntegralOfTheStrainBelow) {
  for (const char* drainage : {"top", "bottom", "both"}) {
    const Solution solution =
        simulate(specimen + linear_soil + load("200 kPa", "400 s"), {std::string("specimen.drainage=") + drainage});
    const double path = drainage == std::string("both") ? 0.01 : 0.02;
    const auto strain = [&](double depth) {
      const double from_face = drainage == std::string("bottom") ? 0.02 - depth : std::min(depth, 2 * path - depth);
      return 0.1 * (1 - closed_form::terzaghi_pressure(from_face / path, 1e-7 * 400 / square(path)));
    };
    for (std::size_t i = 0; i < solution.grid.depths.size(); ++i) {
      const double depth = solution.grid.depths[i];
      double settlement = 0;
      for (int j = 0; j < 400; ++j)
        settlement += strain(depth + (0.02 - depth) * (j + 0.5) / 400) * (0.02 - depth) / 400;
      const PointValues point = solution.fields.back().points[i];
      EXPECT_NEAR(point.settlement, settlement, 1e-4 * last(solution).settlement) << drainage << depth;
      EXPECT_NEAR(point.strain, strain(depth), 2e-5) << drainage << depth;
      EXPECT_NEAR(point.effective_stress + point.excess_pressure, 200, 1e-9);
    }
  }
}

// At steady state the radial term, stretch * div(k grad u), balances the strain rate at every radius alike.
TEST(FreeStrain, FiniteStrainRaisesTheSteadyPressureByTheStretch) {
  const std::string text = specimen + linear_soil + "[drain]\ndiameter = '10 mm'\nstrain = 'free'\n" +
                           stage("strain_rate = '1e-8 1/s'; until = { strain = 0.3 }");
  const Solution solution = simulate(text, {"specimen.drainage=none", "solver.kinematics=finite"});
  const double small_strain = 0.68043 * 1e-8 * 9.81 * square(0.03175) / 9.81e-10;
  EXPECT_NEAR(last(solution).base_excess_pressure / small_strain, 1 / 0.7, 1e-3);
}

}  // namespace
}  // namespace oedo::test
