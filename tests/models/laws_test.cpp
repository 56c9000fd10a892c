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

/// Settings that turn `clay` into each law. A law that is missing here fails the tests below.
const std::map<std::string_view, Settings> compression_samples{
    {"linear", {"soil.model=linear", "soil.mv=2 1/MPa", "soil.Cc=", "soil.Cr=", "soil.Calpha=", "soil.OCR="}},
    {"log-linear", log_linear},
    {"isotache", {}},
    {"end-of-primary", end_of_primary},
};
const std::map<std::string_view, std::string> permeability_samples{
    {"constant", "{ law = 'constant', kv = '1e-9 m/s', kh = '3e-9 m/s' }"},
    {"log", "{ law = 'log', kv = '1e-9 m/s', kh = '3e-9 m/s', Ck = 1.0, Ckh = 0.5 }"},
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
    return response.compression;
  }
  [[nodiscard]] double secondary_index() const { return law_->secondary_index(point); }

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
  for (const char* law : {"log-linear", "end-of-primary"}) {
    Element element(law, 10);
    EXPECT_NEAR(element.go_to(1e3), 0.09, 1e-12);
    EXPECT_NEAR(element.go_to(1e4, 1e9), 0.09 + 0.9, 1e-12);
    EXPECT_NEAR(element.go_to(1e2), 0.99 - 2 * 0.09, 1e-12);
    EXPECT_NEAR(element.go_to(1e4), 0.99, 1e-12);
    EXPECT_NEAR(element.go_to(1e5), 0.99 + 0.9, 1e-12);
  }
}

TEST(EndOfPrimary, CreepsInProportionToTheLocalSlope) {
  Element element("end-of-primary", 2);
  element.go_to(150);
  EXPECT_NEAR(element.secondary_index() * ln10, 0.0036, 1e-15);
  element.go_to(300);
  EXPECT_NEAR(element.secondary_index() * ln10, 0.036, 1e-15);
  element.go_to(250);
  EXPECT_NEAR(element.secondary_index() * ln10, 0.0036, 1e-15);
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
    for (const double plastic : {0.0, 0.03, 0.2}) points.push_back({2, 100, std::log(1.5), stress, plastic, plastic});
  }
  return points;
}

TEST(CompressionLaws, TangentsAgreeWithDifferences) {
  for (const compression::Entry& entry : compression::laws()) {
    const auto law = layer_of(compression_samples.at(entry.name)).compression;
    for (const double time : {1e-2, 1e3, 1e8}) {
      for (const Point& point : trial_points()) {
        Point above = point;
        Point below = point;
        const double change = 1e-5 * point.stress;
        above.stress += change;
        below.stress -= change;
        const Step step(1 / time);
        const Response at = law->respond(point, step);
        const Response high = law->respond(above, step);
        const Response low = law->respond(below, step);
        SCOPED_TRACE(std::string(entry.name) + " at " + std::to_string(point.stress));
        EXPECT_GT(at.tangent, 0);
        EXPECT_NEAR((high.compression - low.compression) / (2 * change), at.tangent, 1e-5 * at.tangent);
        EXPECT_NEAR((high.plastic - low.plastic) / (2 * change), at.plastic_tangent,
                    1e-5 * std::max(at.tangent, at.plastic_tangent));
      }
    }
  }
}

TEST(CompressionLaws, VectorisedCallAgreesWithSinglePoints) {
  const std::vector<Point> points = trial_points();
  std::array<std::vector<double>, 10> a;
  for (const Point& p : points) {
    const std::array values{p.initial_void_ratio, p.initial_stress, p.log_ocr, p.stress,
                            p.previous_plastic,   p.base_plastic};
    for (std::size_t i = 0; i < a.size(); ++i) a[i].push_back(i < values.size() ? values[i] : 0);
  }
  for (const compression::Entry& entry : compression::laws()) {
    const auto law = layer_of(compression_samples.at(entry.name)).compression;
    law->respond({points.size(), a[0].data(), a[1].data(), a[2].data(), a[3].data(), a[4].data(), a[5].data(),
                  a[6].data(), a[7].data(), a[8].data(), a[9].data()},
                 Step(1e-3));
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Response one = law->respond(points[i], Step(1e-3));
      EXPECT_NEAR(a[6][i], one.compression, 1e-13) << entry.name;
      EXPECT_NEAR(a[7][i], one.tangent, 1e-13) << entry.name;
      EXPECT_NEAR(a[8][i], one.plastic, 1e-13) << entry.name;
      EXPECT_NEAR(a[9][i], one.plastic_tangent, 1e-13) << entry.name;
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

TEST(Permeability, HorizontalKeysDefaultToTheVerticalOnes) {
  EXPECT_NEAR(layer_of({}).horizontal_permeability->respond(2, 1).permeability, 1e-10, 1e-22);
}

TEST(Permeability, SlopesAgreeWithDifferences) {
  for (const permeability::Entry& entry : permeability::laws()) {
    const auto law = with_permeability(entry.name).horizontal_permeability;
    for (const double e : {0.7, 1.6, 2.2}) {
      const double ratio = law->respond(2, e + 1e-6).permeability / law->respond(2, e - 1e-6).permeability;
      EXPECT_NEAR(std::log(ratio) / 2e-6, law->respond(2, e).log_slope, 1e-6) << entry.name;
    }
  }
}

}  // namespace
}  // namespace oedo::test
