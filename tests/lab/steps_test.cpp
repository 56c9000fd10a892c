#include "support/synthetic_tests.hpp"

namespace oedo::lab {
namespace {

using closed_form::terzaghi_degree;
using synthetic::code_of;
using synthetic::incremental_test;
using synthetic::usual_times;

Step one_step(const Series& times, const std::function<double(double)>& settlement, double height,
              const Choices& choices = {}) {
  Test test{.specimen = {.height = height, .drainage = Drainage::two_way, .keeps_its_height = true}};
  for (const double time : times) {
    test.readings.row.push_back(test.readings.size() + 2);
    test.readings.time.push_back(time);
    test.readings.displacement.push_back(time > 0 ? settlement(time) : 0);
  }
  const Reduction result = reduce(test, choices);
  EXPECT_EQ(code_of(result.error), "");
  return result.steps.at(0);
}

Series logged_times() {
  Series times{0};
  for (int i = 0; i <= 200; ++i) times.push_back(std::pow(86400, i / 200.0));
  return times;
}

TEST(LoadStep, TheThreeConstructionsReturnTerzaghisCoefficient) {
  for (const Series& times : {logged_times(), usual_times}) {
    for (int i = 0; i <= 12; ++i) {
      const double cv = 1e-8 * std::pow(30, i / 12.0);
      for (const double immediate : {0.0, 1e-4}) {
        const Step step = one_step(
            times, [&](double t) { return immediate + 1e-3 * terzaghi_degree(cv * t / 1e-4); }, 0.02);
        for (const Method* method : {&step.root_time, &step.log_time, &step.hyperbola})
          EXPECT_NEAR(method->cv.value / cv, 1, 0.03) << cv << " from " << times.size() << method->cv.reason.code;
      }
    }
  }
}

TEST(LoadStep, AStepThatEndsEarlyGivesReasonsAndNoNumbers) {
  const Step step = one_step(
      usual_times, [](double t) { return 1e-3 * terzaghi_degree(t / 1e6); }, 0.02);
  for (const Found& found : {step.root_time.cv, step.log_time.cv, step.hyperbola.cv, step.calpha_strain})
    EXPECT_FALSE(found) << found.value;
  EXPECT_EQ(code_of(step.root_time.cv.reason), "ends-before-t90");
  EXPECT_EQ(code_of(step.log_time.cv.reason), "no-end-of-primary");
}

TEST(LoadStep, PermeabilityIsCvTimesMvAndTheUnitWeightOfWater) {
  const Step step = reduce(incremental_test({20}, {0.01})).steps.at(0);
  EXPECT_NEAR(step.mv.value, 1e-3, 1e-12);
  EXPECT_NEAR(step.permeability.value / (1e-4 / 2000 * 1e-3 * 9.81), 1, 0.03);
  EXPECT_EQ(step.permeability_method, cv_method::root_time);
  EXPECT_TRUE(step.permeability.is_sure());
}

TEST(LoadStep, EachRuleOfThumbCastsItsOwnDoubt) {
  const auto step = [](double stress, double strain, double rate) {
    return reduce(incremental_test({stress}, {strain}, rate)).steps.at(0);
  };
  EXPECT_EQ(code_of(step(14, 0.01, 5e-4).root_time.cv.doubt), "small-increment");
  EXPECT_EQ(code_of(step(15, 0.01, 5e-4).root_time.cv.doubt), "");
  EXPECT_EQ(code_of(step(20, 0.01, 0.04).zeevaert.cv.doubt), "primary-half-over-at-first-reading");
  const Step slow = one_step(
      logged_times(), [](double t) { return 1e-3 * terzaghi_degree(5e-5 * t); }, 0.02);
  EXPECT_EQ(code_of(slow.calpha_strain.doubt), "step-ends-soon-after-primary");
  EXPECT_EQ(code_of(reduce(incremental_test({20, 40, 80}, {0.01, 0.008, 0.03})).steps.at(1).mv.doubt),
            "moved-against-load");
}

TEST(LoadStep, APickOverrulesTheStraightPart) {
  const auto settlement = [](double t) { return 1e-3 * terzaghi_degree(t / 2000); };
  const Step step = one_step(usual_times, settlement, 0.02, {.steps = {{1, {.root_time = Range{480, 900}}}}});
  const Sketch::Line& line = step.root_time.sketch.lines.at(0);
  EXPECT_NEAR((line.y[1] - line.y[0]) / line.x[1], (settlement(900) - settlement(480)) / (30 - std::sqrt(480)), 1e-12);
}

TEST(LoadStep, ReproducesRajasekharsTables2And3) {
  const Series minutes{0, .25, 1, 2.25, 4, 6.25, 9, 12.25, 16, 20.25, 25, 36, 49, 60, 120, 180, 300, 480, 1440};
  const Series cm{0,    .02,  .03, .038, .046, .054, .062, .07,  .076, .082,
                  .086, .094, .1,  .105, .114, .116, .119, .122, .127};
  Series times;
  for (const double time : minutes) times.push_back(60 * time);
  std::size_t next = 1;
  const Step step = one_step(
      times, [&](double) { return cm[next++] / 100; }, 0.016745);  // Its mean height.
  EXPECT_NEAR(100 * std::sqrt(step.rajasekhar.cv.value), 0.01075, 0.00005);
  EXPECT_NEAR(step.fit.variation, 0.105, 0.002);
  EXPECT_NEAR(step.fit.worst_error, 0.105, 0.003);
}

TEST(LoadStep, GivesBackDiazRodriguezsTable1) {
  // End of consolidation [min]; immediate, consolidation, creep at that end and creep at 24 h [mm].
  const std::vector<std::array<double, 5>> table{
      {13.78, .00077, .037222, .003541, .010266},    {4.94, .05835, .087567, .023994, .07982},
      {6.68, .07838, .181476, .068774, .220145},     {17.38, .1301, .521999, .335995, .941733},
      {90.44, .1085, 2.449914, 1.049485, 2.221814},  {148.16, .13044, 2.939186, .969381, 1.854318},
      {297.41, .11657, 2.773766, 1.181919, 1.922444}};
  for (const auto& row : table) {
    const auto settlement = [&](double t) {
      const double factor = 2 * t / (60 * row[0]);
      return 1e-3 * (row[1] + row[2] * terzaghi_degree(factor) / terzaghi_degree(2) +
                     row[3] * std::log10(1 + 5 * factor) / std::log10(11));
    };
    for (const Series& times : {logged_times(), usual_times}) {
      const ZeevaertParts split = one_step(times, settlement, 0.0254).split;
      const Series found{split.end_of_consolidation / 60, 1e3 * split.immediate, 1e3 * split.consolidation,
                         1e3 * split.creep_at_end_of_consolidation, 1e3 * split.creep_at_end};
      for (std::size_t i = 0; i < row.size(); ++i)
        EXPECT_NEAR(found[i] / row[i], 1, 0.02) << row[0] << ", column " << i;
    }
  }
}

}  // namespace
}  // namespace oedo::lab
