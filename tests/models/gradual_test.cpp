#include <gtest/gtest.h>

#include <cmath>

#include "studies/sampling.hpp"
#include "support/cases.hpp"

namespace oedo::test {
namespace {

constexpr double a = 0.02;
constexpr double b = 0.15;
constexpr double c = 0.006;
constexpr double alpha = c / (b - a);

const Settings abc{"soil.model=abc", "soil.a=0.02", "soil.b=0.15", "soil.c=0.006",
                   "soil.Cc=",       "soil.Cr=",    "soil.Calpha="};
const Settings gradual = abc + Settings{"soil.model=gradual", "soil.age=1 d", "soil.stress_offset=0 kPa"};
const Settings undelayed = gradual + Settings{"soil.delayed_share=0"};
const Settings structured = undelayed + Settings{"soil.model=structured", "soil.structure=0.1"};
const Settings table{"soil.model=table", "soil.Cc=",    "soil.Calpha=",
                     "soil.void_ratio=", "soil.OCR=10", "soil.curve=[['10 kPa', 3], ['10000 kPa', 0.6]]"};

/// One drained point of soil, from 100 kPa, by backward Euler steps.
class Element {
 public:
  explicit Element(const Settings& settings, double ocr = 1)
      : law_(parse(specimen + clay + load("200 kPa", "1 d"), settings).problem.layers.front().compression),
        point_{.initial_void_ratio = 2, .initial_stress = 100, .log_ocr = std::log(ocr), .stress = 100} {}

  /// Returns the natural strain.
  double step(double stress, double time) {
    point_.stress = stress;
    const compression::Response response = law_->respond(point_, compression::Step(1 / time));
    point_.previous_plastic = point_.base_plastic = response.plastic;
    point_.base_further = response.further;
    return -std::log(1 - response.compression / 3);
  }
  /// From `from` to `to` seconds after the stress went on.
  double hold(double stress, double from, double to) {
    double strain = step(stress, 1e-9);
    for (double time = from; time < to;) {
      const double length = std::min(2e-3 * (time + 1e-6), to - time);
      strain = step(stress, length);
      time += length;
    }
    return strain;
  }
  /// At a steady rate of ln(stress).
  double ramp(double to, double rate) {
    const double from = point_.stress;
    double strain = 0;
    for (int i = 1; i <= 2000; ++i)
      strain = step(from * std::pow(to / from, i / 2000.0), std::abs(std::log(to / from)) / rate / 2000);
    return strain;
  }

 private:
  std::shared_ptr<const compression::Law> law_;
  compression::Point point_;
};

double softplus(double x, double width) {
  return width * std::log1p(std::exp(x / width));
}

TEST(Gradual, ALoadThatIsHeldFollowsTheDrainedClosedForm) {
  for (const double stress : {120.0, 200.0, 800.0}) {
    const double log_ratio = std::log(stress / 100);
    const double record = alpha * std::log(1 + 10 * std::exp(log_ratio / alpha));
    const double past = softplus(record - std::log(2), 0.3);
    const double at_first = softplus(-std::log(2), 0.3);
    const double plain = a * log_ratio + (b - a) * (past - at_first);
    EXPECT_NEAR(Element(undelayed, 2).hold(stress, 0, 10 * day), plain, 3e-5);
    EXPECT_NEAR(Element(structured, 2).hold(stress, 0, 10 * day),
                plain + 0.1 * (std::exp(-at_first / 0.6) - std::exp(-past / 0.6)), 3e-5);
  }
}

TEST(Gradual, WithItsExtrasOffItIsAbc) {
  const std::string text = specimen + clay + load("140 kPa", "1 d") + load("400 kPa", "1 d") + load("50 kPa", "1 d") +
                           stage("strain_rate = '1 %/h'; duration = '10 h'");
  const Settings own{"soil.OCR=1.5", "solver.tolerance=1e-5"};
  const Solution expected = simulate(text, abc + own);
  const Solution found = simulate(text, undelayed + own + Settings{"soil.bend=0"});
  ASSERT_EQ(found.stages.size(), 4);
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_NEAR(found.stages[i].end.strain, expected.stages[i].end.strain, 4e-6);
    EXPECT_NEAR(found.stages[i].end.total_stress / expected.stages[i].end.total_stress, 1, 1e-4);
  }
}

TEST(Gradual, CreepKeepsItsRatioToThePlasticSlopeAtEveryStress) {
  for (const Settings& soil : {undelayed, structured}) {
    for (const double stress : {150.0, 300.0, 450.0, 2000.0}) {
      const auto after = [&](double factor, double time) { return Element(soil, 3).hold(factor * stress, 0, time); };
      const double creep = (after(1, 1.2 * day) - after(1, day / 1.2)) / (2 * std::log(1.2));
      const double slope = (after(1.01, day) - after(1 / 1.01, day)) / (2 * std::log(1.01));
      EXPECT_NEAR(creep / (slope - a), alpha, 0.005 * alpha) << stress;
    }
  }
}

TEST(Gradual, ATenfoldRateShiftsThePlasticCurveByTenToTheAlpha) {
  const double shift = std::pow(10, alpha);
  for (const double stress : {200.0, 300.0, 1000.0}) {
    EXPECT_NEAR(Element(undelayed, 3).ramp(shift * stress, 1e-4) - a * std::log(shift),
                Element(undelayed, 3).ramp(stress, 1e-5), 2e-5);
  }
}

TEST(Gradual, SwellingComesWithTimeAsItsClosedFormSays) {
  // Under a steady stress, 1 - exp(-|x|) dies away as exp(-t / delay_time).
  const auto left = [](double time) {
    return -0.07 * std::log(1 - (1 - std::exp(-std::log(2) / 0.07)) * std::exp(-time / (20 * day)));
  };
  for (const double time : {100.0, day, 30 * day}) {
    const double share = 1 - 0.7 * left(time) / std::log(2);
    EXPECT_NEAR(Element(gradual, 1e3).hold(50, 0, time), -a * std::log(2) * share, 3e-6);
    const double natural = Element(table + Settings{"soil.delayed_share=0.7"}, 10).hold(50, 0, time);
    EXPECT_NEAR(3 * (1 - std::exp(-natural)), -0.09 * std::log10(2) * share, 6e-6);
  }
}

TEST(Gradual, AClosedCycleOfStressNeverGivesWorkBack) {
  studies::Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    Element element(trial % 2 == 0 ? gradual : structured + Settings{"soil.delayed_share=0.7"}, random.uniform(1, 5));
    double stress = 100;
    double strain = 0;
    double work = 0;
    for (int leg = 0; leg < 5; ++leg) {
      const double factor = std::pow((leg == 4 ? 100 : random.log_uniform(10, 1000)) / stress, 1.0 / 400);
      const double time = random.log_uniform(1e-3, 1e6);
      for (int i = 0; i < 400; ++i, stress *= factor) {
        const double before = std::exchange(strain, element.step(stress * factor, time));
        work += stress * (factor - 1) / std::log(factor) * (strain - before);
      }
    }
    // A cycle that ends before the swelling has gone leaves the first stress some work still to do.
    EXPECT_GT(work - 100 * std::min(strain, 0.0), 0) << trial;
  }
}

TEST(Gradual, AStructuredClayIsSteepestJustPastYield) {
  const auto slope = [](double stress) {
    return (Element(structured, 2).hold(1.05 * stress, 0, day) - Element(structured, 2).hold(stress, 0, day)) /
           std::log(1.05);
  };
  EXPECT_GT(slope(330), 1.15 * b);
  EXPECT_NEAR(slope(20000), b, 0.01 * b);
}

TEST(Gradual, ItStartsFromNoStressAndReturnsThere) {
  const Settings soil = undelayed + Settings{"specimen.initial_stress=0 kPa", "soil.stress_offset=2 kPa",
                                             "soil.OCR=", "soil.preconsolidation=1e4 kPa", "soil.bend=0.1"};
  const Solution solution = simulate(specimen + clay + load("100 kPa", "30 d") + load("0 kPa", "300 d"), soil);
  ASSERT_FALSE(solution.failure);
  EXPECT_NEAR(solution.stages[0].end.strain, 1 - std::pow(51, -a), 1e-5);
  EXPECT_NEAR(solution.stages[1].end.strain, 0, 1e-5);
}

TEST(Gradual, OldGroundIsAtRestButForTheCreepOfItsAge) {
  const Settings soil = abc + Settings{"soil.model=gradual", "soil.OCR=4", "soil.stress_offset=0 kPa"};
  const double record = alpha * std::log(1e4 * year / day);
  const double slope = (b - a) / (1 + std::exp((std::log(4) - record) / 0.3));
  const Solution solution = simulate(specimen + clay + stage("stress = 'hold'; duration = '100 yr'"), soil);
  EXPECT_NEAR(last(solution).strain, slope * alpha * std::log(1.01), 2e-7);
}

TEST(Gradual, BareGroundUnderNoLoadHardlyMoves) {
  const Solution solution = simulate(R"(
ground = { drainage = "top", initial_stress = "0 kPa" }
stage = [{ stress = "0 kPa", duration = "50 yr" }]
layer = [{ thickness = "10 m", unit_weight = "15 kN/m3", model = "gradual", void_ratio = 2, POP = "100 kPa", a = 0.015, b = 0.14, c = 0.005, permeability = { law = "log", kv = "1e-9 m/s", Ck = 1 } }]
)");
  ASSERT_FALSE(solution.failure);
  EXPECT_LT(solution.mesh_error, 1e-4);
  // No point creeps by more than c ln(1 + t / age).
  EXPECT_GT(last(solution).strain, 0);
  EXPECT_LT(last(solution).strain, 0.005 * std::log(1.005));
}

}  // namespace
}  // namespace oedo::test
