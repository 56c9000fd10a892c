#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "models/closed_forms/creep.hpp"
#include "models/wright_omega.hpp"
#include "support/cases.hpp"

namespace oedo::test {
namespace {

using compression::Point;
using compression::Response;
using compression::Step;

Layer layer_of(const Settings& settings) {
  return parse(specimen + clay + load("200 kPa", "1 d"), settings).problem.layers.front();
}

const std::string curve =
    "soil.curve=[['20 kPa', 2.03], ['100 kPa', 2.0], ['150 kPa', 1.95], ['200 kPa', 1.6], ['400 kPa', 1.2], "
    "['1000 kPa', 0.9]]";
const Settings table{"soil.model=table", "soil.Cc=", "soil.Calpha=", "soil.void_ratio=", curve};
const Settings janbu{"soil.model=janbu", "soil.Cc=", "soil.Cr=", "soil.Calpha=", "soil.m=12"};

/// Settings that turn `clay` into each law.
const std::map<std::string_view, Settings> compression_samples{
    {"linear", {"soil.model=linear", "soil.mv=2 1/MPa", "soil.Cc=", "soil.Cr=", "soil.Calpha=", "soil.OCR="}},
    {"log-linear", log_linear},
    {"isotache", {}},
    {"end-of-primary", end_of_primary},
    {"natural-linear",
     {"soil.model=natural-linear", "soil.mv=2 1/MPa", "soil.Cc=", "soil.Cr=", "soil.Calpha=", "soil.OCR="}},
    {"abc", {"soil.model=abc", "soil.a=0.013", "soil.b=0.15", "soil.c=0.006", "soil.Cc=", "soil.Cr=", "soil.Calpha="}},
    {"lower-limit", {"soil.model=lower-limit", "soil.Calpha="}},
    {"norwegian", janbu + Settings{"soil.M0=6 MPa", "soil.reference_stress=60 kPa"}},
    {"swedish", janbu + Settings{"soil.M0=6 MPa", "soil.ML=900 kPa", "soil.limit_stress=200 kPa"}},
    {"finnish", janbu + Settings{"soil.m_recompression=70", "soil.beta_recompression=0.8", "soil.beta=-0.6"}},
    {"creeping swedish",
     janbu + Settings{"soil.M0=6 MPa", "soil.ML=900 kPa", "soil.limit_stress=200 kPa", "soil.r_s=150"}},
    {"creeping janbu, stiff at yield", janbu + Settings{"soil.M0=1 MPa", "soil.r_s=300"}},
    {"table", table},
    {"delayed table", table + Settings{"soil.Calpha_over_Cc=0.04", "soil.delayed_share=0.6"}},
    {"creeping table", table + Settings{"soil.Calpha_over_Cc=0.04"}},
};
const std::map<std::string_view, std::string> permeability_samples{
    {"constant", "{ law = 'constant', kv = '1e-9 m/s', kh = '3e-9 m/s' }"},
    {"constant-cv", "{ law = 'constant-cv', cv = '1 m2/yr' }"},
    {"log", "{ law = 'log', kv = '1e-9 m/s', kh = '3e-9 m/s', Ck = 1.0, Ckh = 0.5 }"},
    {"power", "{ law = 'power', kv = '1e-9 m/s', exponent = 4, at_void_ratio = 0.5 }"},
    {"kozeny-carman", "{ law = 'kozeny-carman', kv = '1e-9 m/s' }"},
    {"table",
     "{ law = 'table', curve = [[0.5, '1e-11 m/s'], [1, '2e-10 m/s'], [2.5, '1e-9 m/s']], horizontal_curve = [[0.5, "
     "'1e-10 m/s'], [1, '3e-10 m/s'], [2.5, '1e-8 m/s']] }"},
};

/// Drives a law at one point by backward Euler steps, from 100 kPa and a void ratio of 2.
class Element {
 public:
  Element(std::string_view law, double ocr) : law_(layer_of(compression_samples.at(law)).compression) {
    point.log_ocr = std::log(ocr);
  }

  /// Returns e0 - e.
  double go_to(double stress, double time = 1) {
    point.stress = stress;
    const Response response = law_->respond(point, Step(1 / time));
    point.previous_plastic = point.base_plastic = response.plastic;
    point.previous_further = point.base_further = response.further;
    return response.compression;
  }

  Point point{.initial_void_ratio = 2, .initial_stress = 100};

 private:
  std::shared_ptr<const compression::Law> law_;
};

TEST(Linear, StrainIsMvTimesTheChangeOfStress) {
  Element element("linear", 1);
  EXPECT_DOUBLE_EQ(element.go_to(150) / 3, 0.1);
  EXPECT_DOUBLE_EQ(element.go_to(50) / 3, -0.1);
}

TEST(LogLinear, FollowsCrBelowTheGreatestPastStressAndCcAtIt) {
  Element element("log-linear", 10);
  EXPECT_NEAR(element.go_to(1e3), 0.09, 1e-12);
  EXPECT_NEAR(element.go_to(1e4, 1e9), 0.09 + 0.9, 1e-12);
  EXPECT_NEAR(element.go_to(1e2), 0.99 - 2 * 0.09, 1e-12);
  EXPECT_NEAR(element.go_to(1e4), 0.99, 1e-12);
  EXPECT_NEAR(element.go_to(1e5), 0.99 + 0.9, 1e-12);
}

// A point that is given no t_p has 1 d.
TEST(HypothesisA, KeepsToTheEndOfPrimaryCurveInAnInstant) {
  Element element("end-of-primary", 10);
  EXPECT_NEAR(element.go_to(500, 1e-30), 0.09 * std::log10(5), 1e-8);
  EXPECT_NEAR(element.go_to(1e3, 1e-30), 0.09 + 0.036 * std::log10(2), 1e-12);  // The rounded corner.
  EXPECT_NEAR(element.go_to(1e4, 1e-30), 0.09 + 0.9, 1e-12);
  EXPECT_NEAR(element.go_to(1e2, 1e-30), 0.99 - 2 * 0.09, 1e-12);
  EXPECT_NEAR(element.go_to(1e5, 1e-30), 0.99 + 0.9, 1e-12);
}

/// e0 - e after a load has been held for a time, from an instant step.
double after_holding(Element& element, double stress, double duration) {
  double compression = element.go_to(stress, 1e-30);
  for (double time = 0; time < duration * (1 - 1e-12);) {
    const double step = std::min(1e-3 * (time + day), duration - time);
    compression = element.go_to(stress, step);
    time += step;
  }
  return compression;
}

TEST(HypothesisA, CreepsByCalphaOnTheVirginLineFromTheEndOfPrimary) {
  for (const double times : {0.1, 1.0, 1e4}) {
    Element element("end-of-primary", 1);
    // Creep in recompression adds under 0.01 Calpha.
    EXPECT_NEAR(after_holding(element, 300, times * day),
                0.9 * std::log10(3) + 0.036 * std::log10(std::sqrt(1 + times / 2 + square(times))), 3e-4);
  }
}

TEST(HypothesisA, CreepsByCalphaCrOverCcAfterEachLoadInRecompression) {
  Element element("end-of-primary", 100);
  // The integral of dx / sqrt(1 + x / 2 + x^2) from 0 to 1000.
  const double each = 0.0036 / ln10 * (std::asinh(4001 / std::sqrt(15.0)) - std::asinh(1 / std::sqrt(15.0)));
  EXPECT_NEAR(after_holding(element, 200, 1e3 * day), 0.09 * std::log10(2) + each, 2e-5);
  EXPECT_NEAR(after_holding(element, 800, 1e3 * day), 0.09 * std::log10(8) + 2 * each, 4e-5);
}

TEST(HypothesisA, WithNoLoadOnlySoilNearItsYieldStressCreeps) {
  Element normal("end-of-primary", 1);
  EXPECT_NEAR(after_holding(normal, 100, 1e3 * day), 0.036 * 3, 2e-4);
  Element aged("end-of-primary", 3);
  EXPECT_NEAR(after_holding(aged, 100, 1e3 * day), 0, 1e-8);
}

TEST(Isotache, CreepsAtTheReferenceRateAtThePreconsolidationPressure) {
  Element element("isotache", 1);
  EXPECT_NEAR(element.go_to(100, 1e-3) / 1e-3, 0.036 / (ln10 * day), 1e-14);
}

TEST(Isotache, IsElasticInAnInstant) {
  EXPECT_NEAR(Element("isotache", 1).go_to(200, 1e-30), 0.09 * std::log10(2), 1e-12);
}

TEST(Isotache, CreepAtConstantStressFollowsTheClosedForm) {
  Element element("isotache", 1.3);
  const closed_form::DrainedIsotache exact{0.9, 0.09, 0.036, day, 1.3};
  double time = 0;
  double compression = 0;
  while (time < 1e8) {
    const double step = 1e-3 * (time + 1);
    time += step;
    compression = element.go_to(150, step);
  }
  EXPECT_NEAR(compression, exact.compression(1.5, time), 2e-5);
}

TEST(Isotache, SurvivesAThousandfoldStressAndAnExponentOfAThousand) {
  const Response response =
      layer_of({"soil.Calpha=0.0008"}).compression->respond({2, 100, 0, 1e5, 0, 0}, Step(1 / day));
  EXPECT_NEAR(response.compression, 3 * 0.9, 0.01);
}

TEST(NaturalLinear, VolumeFallsExponentiallyWithStress) {
  EXPECT_NEAR(3 - Element("natural-linear", 1).go_to(600), 3 / std::numbers::e, 1e-14);
}

TEST(Abc, NaturalStrainFollowsTheDrainedClosedForm) {
  Element element("abc", 1.3);
  double time = 0;
  double compression = 0;
  while (time < 1e8) {
    const double step = 1e-3 * (time + 1e-12);
    time += step;
    compression = element.go_to(300, step);
  }
  const double natural = 0.013 * std::log(3) + 0.006 * std::log(1 + std::pow(3 / 1.3, 0.137 / 0.006) * time / day);
  EXPECT_NEAR(compression, 3 * (1 - std::exp(-natural)), 2e-5);
}

TEST(LowerLimit, CreepRateFollowsTheRelationAndStopsAtTheLimit) {
  // c2 = 0.1106 makes the stress the preconsolidation pressure at 1e-7 1/s.
  for (const double rate : {1e-5, 1e-7, 1e-10}) {
    const double stress = 100 * 0.7 * (1 + std::exp(0.935 + 0.11058 * std::log(rate)));
    const double creep = Element("lower-limit", 1).go_to(stress, 0.1) - 0.09 * std::log10(stress / 100);
    EXPECT_NEAR(creep / 3 / 0.1, rate, 1e-3 * rate);
  }
  EXPECT_NEAR(Element("lower-limit", 1).go_to(69, 1e15), 0.09 * std::log10(0.69), 1e-14);
  EXPECT_NEAR(Element("lower-limit", 1).go_to(700, 1e70), 0.09 * std::log10(7) + 0.81, 1e-6);
}

TEST(Table, PassesThroughItsPointsWithoutOvershootAndSwellsAlongCr) {
  Element element("table", 1);
  double last = 0;
  for (int stress = 101; stress <= 1000; ++stress) {
    const double compression = element.go_to(stress);
    EXPECT_GT(compression, last);
    last = compression;
    if (stress == 200) {
      EXPECT_NEAR(compression, 0.4, 1e-12);
    }
  }
  EXPECT_NEAR(last, 1.1, 1e-12);
  EXPECT_NEAR(element.go_to(200), 1.1 - 0.09 * std::log10(5), 1e-12);
}

TEST(Table, CreepShiftsTheWholeCurveByCalphaOverCcPerDecade) {
  for (const double stress : {250.0, 500.0}) {
    Element element("creeping table", 1);
    double time = 0;
    double compression = 0;
    while (time < 100 * day) {
      const double step = 2e-3 * (time + 1e-15);
      time += step;
      compression = element.go_to(stress, step);
    }
    // The slope changes a little over the shift, which this leaves out: hence the allowance.
    const double at_one_day = Element("table", 1).go_to(stress);
    const double shifted = Element("table", 1).go_to(stress * std::pow(time / day, 0.04));
    EXPECT_NEAR(compression, shifted, 0.06 * (shifted - at_one_day));
  }
}

TEST(WrightOmega, SolvesItsEquationEverywhere) {
  for (int i = -1900; i < 40000; ++i) {
    const double z = i < 1000 ? i / 10.0 : square(i) / 1e4;
    const double w = wright_omega(z);
    ASSERT_NEAR((w + std::log(w) - z) / (1 + w), 0, 1e-8) << z;
  }
}

std::vector<Point> trial_points() {
  std::vector<Point> points;
  for (const double stress : {21.0, 95.0, 140.0, 155.0, 260.0, 900.0}) {
    for (const double plastic : {0.0, 0.03, 0.2})
      points.push_back({2,
                        100,
                        std::log(1.5),
                        stress,
                        plastic,
                        plastic,
                        {plastic / 20, plastic / 50},
                        {0, 0, plastic / 2},
                        9 + 1e-3 * stress,
                        1e-3});
  }
  return points;
}

/// Every registered law by the example values of its keys, so that a new law is tested without being named here, and
/// then the samples.
std::vector<std::pair<std::string, std::shared_ptr<const compression::Law>>> laws_to_try() {
  std::vector<std::pair<std::string, std::shared_ptr<const compression::Law>>> laws;
  for (const compression::Entry& entry : compression::laws()) {
    Settings settings{"soil={ permeability = { law = 'constant', kv = '1e-9 m/s' } }",
                      "soil.model=" + std::string(entry.name)};
    if (!entry.has_own_void_ratio) settings.emplace_back("soil.void_ratio=2");
    if (entry.has_preconsolidation) settings.emplace_back("soil.OCR=1");
    for (const Key* key : entry.keys) {
      if (key->example.empty() || key->meaning.find("in place of") != std::string_view::npos) continue;
      settings.push_back("soil." + std::string(key->name) + "=" + std::string(key->example));
    }
    laws.emplace_back(entry.name, layer_of(settings).compression);
  }
  for (const auto& [name, settings] : compression_samples) laws.emplace_back(name, layer_of(settings).compression);
  for (std::size_t i = 0, given = laws.size(); i < given; ++i) {
    if (const auto creep = laws[i].second->creep()) laws.emplace_back(laws[i].first + " under A", creep->under_a(1.1));
  }
  return laws;
}

TEST(CompressionLaws, TangentsAgreeWithDifferences) {
  for (const auto& [name, law] : laws_to_try()) {
    for (const double time : {1e-2, 1e3, 1e8}) {
      for (const Point& point : trial_points()) {
        Point above = point;
        Point below = point;
        const double change = 1e-5 * point.stress;
        above.stress += change;
        below.stress -= change;
        above.log_primary_time += point.log_primary_time_slope * change;
        below.log_primary_time -= point.log_primary_time_slope * change;
        const Step step(1 / time);
        const Response at = law->respond(point, step);
        const Response high = law->respond(above, step);
        const Response low = law->respond(below, step);
        SCOPED_TRACE(name + " at " + std::to_string(point.stress));
        EXPECT_GT(at.tangent, 0);
        EXPECT_NEAR((high.compression - low.compression) / (2 * change), at.tangent, 1e-5 * at.tangent);
        EXPECT_NEAR((high.plastic - low.plastic) / (2 * change), at.plastic_tangent,
                    1e-5 * std::max(at.tangent, at.plastic_tangent));
        EXPECT_NEAR((high.further[0] - low.further[0]) / (2 * change), at.further_tangent[0], 1e-5 * at.tangent);
      }
    }
  }
}

TEST(CompressionLaws, VectorisedCallAgreesWithSinglePoints) {
  const std::vector<Point> points = trial_points();
  std::array<std::vector<double>, 14> a;
  for (const Point& p : points) {
    const std::array values{p.initial_void_ratio,
                            p.initial_stress,
                            p.log_ocr,
                            p.stress,
                            p.previous_plastic,
                            p.base_plastic,
                            0.0,
                            0.0,
                            0.0,
                            0.0,
                            p.log_primary_time,
                            p.log_primary_time_slope};
    for (std::size_t i = 0; i < a.size(); ++i) a[i].push_back(i < values.size() ? values[i] : 0);
  }
  for (std::size_t k = 0; k < compression::Further{}.size(); ++k) {
    for (const Point& p : points) {
      a[4].push_back(p.previous_further.at(k));
      a[5].push_back(p.base_further.at(k));
    }
  }
  for (const std::size_t i : {8, 9}) a[i].resize(a[5].size());
  for (const auto& [name, law] : laws_to_try()) {
    law->respond(
        {points.size(), a[0].data(), a[1].data(), a[2].data(), a[3].data(), a[4].data(), a[5].data(), a[6].data(),
         a[7].data(), a[8].data(), a[9].data(), points.size(), a[10].data(), a[11].data(), a[12].data(), a[13].data()},
        Step(1e-3));
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Response one = law->respond(points[i], Step(1e-3));
      EXPECT_NEAR(a[6][i], one.compression, 1e-12) << name;
      EXPECT_NEAR(a[7][i], one.tangent, 1e-12) << name;
      EXPECT_NEAR(a[8][i], one.plastic, 1e-12) << name;
      EXPECT_NEAR(a[9][i], one.plastic_tangent, 1e-12) << name;
      if (law->states() > 1) {
        EXPECT_NEAR(a[8][points.size() + i], one.further[0], 1e-12) << name;
      }
    }
  }
}

Layer with_permeability(std::string_view law) {
  return layer_of({"soil.permeability=" + permeability_samples.at(law)});
}

TEST(Permeability, ConstantLawIgnoresTheVoidRatio) {
  const Layer layer = with_permeability("constant");
  EXPECT_DOUBLE_EQ(layer.vertical_permeability->respond(2, 1).permeability, 1e-9);
  EXPECT_DOUBLE_EQ(layer.horizontal_permeability->respond(2, 1).permeability, 3e-9);
}

TEST(Permeability, LogLawFallsTenfoldPerCkInEachDirection) {
  const Layer layer = with_permeability("log");
  EXPECT_NEAR(layer.vertical_permeability->respond(2, 1).permeability, 1e-10, 1e-22);
  EXPECT_NEAR(layer.horizontal_permeability->respond(2, 1).permeability, 3e-11, 1e-22);
}

TEST(Permeability, PowerKozenyCarmanAndTableGiveTheirValues) {
  EXPECT_NEAR(with_permeability("power").vertical_permeability->respond(2, 1).permeability, 16e-9, 1e-21);
  EXPECT_NEAR(with_permeability("kozeny-carman").vertical_permeability->respond(2, 1).permeability,
              1e-9 * 0.5 / (8.0 / 3), 1e-21);
  EXPECT_NEAR(with_permeability("table").vertical_permeability->respond(2, 1).permeability, 2e-10, 1e-21);
  EXPECT_NEAR(with_permeability("table").horizontal_permeability->respond(2, 1).permeability, 3e-10, 1e-21);
}

TEST(Permeability, CvFixesItOnTheVirginLineAtTheStatedStress) {
  const Layer layer = layer_of(
      {"soil.OCR=2",
       "soil.permeability={ law = 'log', cv = '1e-7 m2/s', ch = '3e-7 m2/s', at_stress = '400 kPa', Ck = 1 }"});
  const double e = 2 - (0.09 + 0.9) * std::log10(2);
  const double k = 1e-7 * 9.81 * 0.9 / (ln10 * 400 * (1 + e));
  EXPECT_NEAR(layer.vertical_permeability->respond(2, e).permeability, k, 1e-9 * k);
  EXPECT_NEAR(layer.horizontal_permeability->respond(2, e - 1).permeability, 0.3 * k, 1e-9 * k);
}

TEST(Permeability, HorizontalKeysDefaultToTheVerticalOnes) {
  EXPECT_NEAR(layer_of({}).horizontal_permeability->respond(2, 1).permeability, 1e-10, 1e-22);
}

TEST(Permeability, SlopesAgreeWithDifferences) {
  for (const permeability::Entry& entry : permeability::laws()) {
    const auto law = with_permeability(entry.name).horizontal_permeability;
    if (law->coefficients()) continue;  // Its k is no function of the void ratio.
    for (const double e : {0.7, 1.6, 2.2}) {
      const double ratio = law->respond(2, e + 1e-6).permeability / law->respond(2, e - 1e-6).permeability;
      EXPECT_NEAR(std::log(ratio) / 2e-6, law->respond(2, e).log_slope, 1e-6) << entry.name;
    }
  }
}

}  // namespace
}  // namespace oedo::test
