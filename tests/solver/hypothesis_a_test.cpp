#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>

#include "solver/column/primary_time.hpp"
#include "studies/sampling.hpp"
#include "support/cases.hpp"

namespace oedo::test {
namespace {

constexpr double calpha = 0.036;

const Settings radial{"specimen.drainage=none", "drain.diameter=6.35 mm"};

/// Davis and Raymond's soil in small strain: cv is constant, and 1e-7 m2/s.
const Settings constant_cv{"solver.kinematics=small",
                           "soil.permeability={ law = 'log', kv = '1.278129e-9 m/s', Ck = 0.9 }"};

std::string load_until_end_of_primary(double stress) {
  return stage(fmt::format("stress = '{} kPa'; until = {{ consolidation = 0.99 }}", stress));
}

/// The greatest difference in void ratio from the textbook: primary consolidation, and then Calpha log(t / t_p).
/// The law with no creep gives the first part, and t_p.
double difference_from_textbook(double stress, const Settings& settings, double index) {
  const double primary =
      last(simulate(specimen + clay + load_until_end_of_primary(stress), settings + log_linear)).time;
  const std::array shares{0.01, 0.1, 0.5, 1.0, 1.5, 2.0, 4.0, 10.0, 100.0, 1e4};
  const auto history = [&](const Settings& model) {
    Problem problem = parse(specimen + clay + load_until_end_of_primary(stress), settings + model).problem;
    problem.stages = {{.value = stress, .duration = primary * shares.back()}};
    for (const double share : shares) problem.output_times.push_back(share * primary);
    return solve(problem).history;
  };
  const std::vector<Row> without_creep = history(log_linear);
  const std::vector<Row> found = history(end_of_primary + Settings{fmt::format("soil.Calpha={}", index)});
  double worst = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const double textbook = without_creep.at(i).void_ratio - index * std::max(std::log10(shares.at(i)), 0.0);
    worst = std::max(worst, std::abs(found.at(i).void_ratio - textbook));
  }
  return worst;
}

Settings at_scale(double scale, bool is_radial) {
  const auto length = [&](double millimetres) { return fmt::format("{} mm", millimetres * scale); };
  const Settings size{"specimen.height=" + length(20), "specimen.diameter=" + length(63.5)};
  return is_radial ? size + radial + Settings{"drain.diameter=" + length(6.35)} : size;
}

TEST(HypothesisA, OneLoadGivesPrimaryAndThenCalphaLogTimeFrom20MillimetresTo20Metres) {
  for (const bool is_radial : {false, true}) {
    for (const double scale : {1, 10, 100, 1000}) {
      for (const double stress : {195, 300, 1000}) {
        EXPECT_LT(difference_from_textbook(stress, at_scale(scale, is_radial) + Settings{"soil.OCR=1.5"}, calpha),
                  0.15 * calpha)
            << is_radial << " " << scale << " " << stress;
      }
    }
  }
}

TEST(HypothesisA, OneLoadGivesTheTextbookOnRandomSoils) {
  studies::Random draw(2027);
  double worst = 0;
  for (int soil = 0; soil < 200; ++soil) {
    const double ocr = draw.log_uniform(1, 4);
    const double stress = 100 * ocr * draw.log_uniform(1.3, 8);
    const double index = 0.9 * draw.uniform(0.025, 0.06);
    Settings settings = at_scale(draw.log_uniform(1, 1000), soil % 2 == 1);
    settings.push_back(fmt::format("soil.OCR={}", ocr));
    settings.push_back(fmt::format("soil.Cr={}", 0.9 * draw.uniform(0.05, 0.2)));
    settings.push_back(fmt::format("soil.permeability.Ck={}", draw.chance(0.3) ? 100 : 0.9 * draw.uniform(0.6, 1.6)));
    if (draw.chance(0.3)) settings.emplace_back("solver.kinematics=small");
    const double difference = difference_from_textbook(stress, settings, index) / index;
    EXPECT_LT(difference, 0.15) << stress << " kPa, " << testing::PrintToString(settings) << ", " << index;
    worst = std::max(worst, difference);
  }
  fmt::print("The greatest difference is {:.3f} Calpha.\n", worst);
}

TEST(HypothesisA, TheVoidRatioAtTheEndOfPrimaryDoesNotDependOnThickness) {
  for (const bool is_radial : {false, true}) {
    const auto void_ratio = [&](double scale) {
      return last(simulate(specimen + clay + load_until_end_of_primary(300),
                           end_of_primary + at_scale(scale, is_radial)))
          .void_ratio;
    };
    EXPECT_NEAR(void_ratio(1000), void_ratio(1), 1e-4 * 0.9 * std::log10(3));
  }
}

TEST(HypothesisA, ThePrimaryTimeOfALinearSoilHasItsClosedForm) {
  const auto mean_time = [](const Settings& settings) {
    return column::mean_primary_times(parse(specimen + linear_soil + load("200 kPa", "1 d"), settings).problem, 100)
        .front();
  };
  // The mean of ln(ln(10) (1 - x^2) + x^2) from 0 to 1, with H^2 / cv = 4000 s.
  const double root = std::sqrt(1 - 1 / ln10);
  EXPECT_NEAR(mean_time({}) / 4000, std::exp(2 * std::atanh(root) / root - 2), 2e-3);
  // Barron's time for 99 %, with n = 10.
  const double barron = std::log(100) * 1.578343528 * square(0.03175) / (2 * 1e-7);
  EXPECT_NEAR(mean_time(radial) / barron, 1, 1e-6);
}

// Hansbo's mu grows by pi z (2 l - z) kh / qw (1 - 1 / n^2).
TEST(HypothesisA, WellResistanceLengthensThePrimaryTimeAsHansboFinds) {
  const Settings deep{"specimen.height=10 m",
                      "specimen.diameter=1 m",
                      "drain.diameter=0.1 m",
                      "specimen.drainage=none",
                      "soil.permeability.kh=9.81e-10 m/s",
                      "soil.permeability.kv=1e-14 m/s",
                      "drain.discharge_capacity=1e-7 m3/s"};
  double mean = 0;
  for (int i = 0; i < 1000; ++i) {
    const double depth = (i + 0.5) / 100;
    mean += std::log(1.578343528 + pi * depth * (20 - depth) * 9.81e-10 / 1e-7 * 0.99) / 1000;
  }
  const Problem problem = parse(specimen + linear_soil + load("200 kPa", "1 d"), deep).problem;
  EXPECT_NEAR(column::mean_primary_times(problem, 100).front() / (std::log(100) * std::exp(mean) * 0.25 / 2e-7), 1,
              2e-3);
}

TEST(HypothesisA, TheObservedOrderInSpaceIsTwo) {
  for (const char* ocr : {"soil.OCR=1", "soil.OCR=1.5"}) {
    const Problem problem =
        parse(specimen + clay + load("300 kPa", "1 d"),
              end_of_primary + Settings{ocr, "solver.tolerance=1e-7", "output.times=['10 min', '2 h', '1 d']"})
            .problem;
    std::vector<std::vector<Row>> rows;
    for (const std::size_t cells : {32, 64, 128}) rows.push_back(solve(problem, {.fixed_cells = cells}).history);
    for (std::size_t i = 0; i < 3; ++i) {
      const double order = std::log2((rows[0][i].strain - rows[1][i].strain) / (rows[1][i].strain - rows[2][i].strain));
      fmt::print("{} at {} s: order {:.3f}\n", ocr, rows[0][i].time, order);
      EXPECT_NEAR(order, 2, 0.1);
    }
  }
}

// At a steady strain rate, I / G is Calpha / (ln 10 (1 + e0) t_p) over that rate. Here t_p is at least 4000 s, so I / G
// is under 0.2, and the soil is below the curve by under Calpha log10(sqrt(1 + 0.1 + 0.04)).
TEST(HypothesisA, AboveTheEndOfPrimaryRateTheCurveDoesNotDependOnTheRate) {
  for (const char* rate : {"1e-5 1/s", "3e-5 1/s"}) {
    const Solution solution =
        simulate(specimen + clay + stage(fmt::format("strain_rate = '{}'; until = {{ strain = 0.2 }}", rate)),
                 end_of_primary + constant_cv);
    for (const PointValues& point : solution.fields.back().points.all())
      EXPECT_NEAR(3 * point.strain, 0.9 * std::log10(point.effective_stress / 100), calpha * std::log10(1.14) / 2)
          << rate;
  }
}

TEST(HypothesisA, ALoadAfterLongCreepReturnsToTheEndOfPrimaryCurve) {
  const auto end = [](const std::string& before) {
    return last(simulate(specimen + clay + before + load("1000 kPa", "1 d"), end_of_primary + constant_cv)).void_ratio;
  };
  // What is left of the creep in recompression is R^2 / 2P, where R is under 0.9 Calpha and P is 24 Calpha.
  EXPECT_NEAR(end(load("200 kPa", "10 yr")), end(load("200 kPa", "1 h")), square(0.9) / 48 * calpha);
}

TEST(HypothesisA, AStageThatKeepsTheLoadChangesNothing) {
  const double whole = last(simulate(specimen + clay + load("200 kPa", "10 d"), end_of_primary)).strain;
  for (const auto& [first, rest] : {std::pair("10 min", "14390 min"), std::pair("1 d", "9 d")}) {
    EXPECT_NEAR(last(simulate(specimen + clay + load("200 kPa", first) + load("hold", rest), end_of_primary)).strain,
                whole, 1e-4 * whole);
  }
}

TEST(HypothesisA, ALaterLoadDoesNotMoveEarlierResults) {
  const std::string first = specimen + clay + load("200 kPa", "10 d");
  const double alone = last(simulate(first, end_of_primary)).strain;
  EXPECT_NEAR(simulate(first + load("2000 kPa", "1 d"), end_of_primary).stages[0].end.strain, alone, 1e-4 * 0.4);
}

// After an early unloading the mean pressure passes through zero while the base still reads tens of kPa.
TEST(HypothesisA, SettlementRisesWithTheLoadThatIsLeftAfterAnEarlyUnloading) {
  double less = 0;
  for (int stress = 130; stress <= 180; stress += 5) {
    const Solution solution =
        simulate(specimen + clay + load("200 kPa", "10 min") + load(std::to_string(stress) + " kPa", "1 d"),
                 end_of_primary + Settings{"solver.tolerance=1e-3"});
    EXPECT_GT(solution.stages[1].end_of_primary.value(), 100);
    EXPECT_GT(last(solution).strain, less) << stress;
    less = last(solution).strain;
  }
}

}  // namespace
}  // namespace oedo::test
