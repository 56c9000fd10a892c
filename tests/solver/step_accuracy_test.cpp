#include "solver/step_accuracy.hpp"

#include <gtest/gtest.h>

namespace oedo::test {
namespace {

/// A layer 2 m thick at a tolerance of 1e-4, of which a step may use a twentieth.
class StepErrors : public ::testing::Test {
 protected:
  static constexpr double share = 5e-6;

  StepAccuracy in_first_of(std::vector<Stage> stages, double final_stress, double strain_ceiling = infinity) {
    problem.stages = std::move(stages);
    StepAccuracy accuracy(problem, solution, strain_ceiling);
    accuracy.begin_stage(problem.stages.front(), final_stress);
    return accuracy;
  }

  Problem problem{.layers = {{.thickness = 2}}};
  Solution solution{.largest_stress = 100};
};

TEST_F(StepErrors, StrainIsJudgedAgainstTheLargestThatIsExpectedOrReached) {
  StepAccuracy accuracy = in_first_of({{}}, 200);
  EXPECT_DOUBLE_EQ(accuracy.allowed().strain, share * negligible_strain);
  accuracy.expect_strain(0.1);
  accuracy.expect_strain(0.01);
  EXPECT_DOUBLE_EQ(accuracy.allowed().strain, share * 0.1);
  solution.largest_settlement = 0.6;
  EXPECT_DOUBLE_EQ(accuracy.allowed().strain, share * 0.3);
}

TEST_F(StepErrors, ARepeatedPassExpectsNoMoreThanTheStrainThatWasFound) {
  StepAccuracy accuracy = in_first_of({{}}, 200, 0.02);
  accuracy.expect_strain(0.1);
  EXPECT_DOUBLE_EQ(accuracy.allowed().strain, share * 0.02);
}

TEST_F(StepErrors, ALoadStepIsJudgedAgainstItsIncrementDownToAThousandthOfTheStress) {
  StepAccuracy accuracy = in_first_of({{}}, 200);
  for (const auto& [increment, scale] : {std::pair(10.0, 10.0), {0, 0.2}, {500, 200}}) {
    accuracy.set_load_increment(increment);
    EXPECT_DOUBLE_EQ(accuracy.allowed().stress, share * scale);
  }
  accuracy.set_load_increment(10);
  const Stage next{.control = Control::stress_rate};
  accuracy.begin_stage(next, 200);
  EXPECT_DOUBLE_EQ(accuracy.allowed().stress, share * 200);
}

TEST_F(StepErrors, UnderAPistonTheStressIsJudgedMoreStrictlyIfAllStrainsAreSmall) {
  for (const auto& [strain, scale] : {std::pair(0.2, 100.0), {0.001, 10}, {0, 1}}) {
    StepAccuracy accuracy = in_first_of({{.control = Control::strain_rate}}, 100);
    accuracy.expect_strain(strain);
    EXPECT_DOUBLE_EQ(accuracy.allowed().stress, share * scale);
  }
}

TEST_F(StepErrors, AreATenthUntilTheLastStageThatControlsThePressureHasEnded) {
  const StepAccuracy accuracy = in_first_of({{}, {.control = Control::pressure_ratio}, {}}, 100);
  for (const double factor : {0.1, 0.1, 1.0}) {
    EXPECT_DOUBLE_EQ(accuracy.allowed().stress, factor * share * 100);
    solution.stages.emplace_back();
  }
}

TEST_F(StepErrors, AVacuumTightensThemByTheTotalOverTheEffectiveStress) {
  EXPECT_DOUBLE_EQ(in_first_of({{.vacuum = 60}}, 100).allowed().stress, share * 100 * 100 / 160);
}

TEST_F(StepErrors, WithNoStressAtAllTheScaleIsOneKilopascal) {
  solution.largest_stress = 0;
  EXPECT_DOUBLE_EQ(in_first_of({{}}, 0).allowed().stress, share);
}

}  // namespace
}  // namespace oedo::test
