#include <fmt/format.h>
#include <gtest/gtest.h>

#include "models/influence.hpp"
#include "solver/plan/vertical.hpp"
#include "studies/sampling.hpp"
#include "support/cases.hpp"

// What must hold for any loads in plan. The sites are drawn from fixed seeds, and their soils are assumed.
namespace oedo::test {
namespace {

constexpr std::array elastic_spreads{"boussinesq", "buisman", "westergaard"};
constexpr std::uint64_t seeds = 9;

/// A bare, creeping clay that sinks below the water table. Its thickness is the last key, or boreholes give it.
std::string clay_ground(const char* spread, const std::string& thickness = "thickness = '8 m'") {
  return fmt::format(R"([ground]
drainage = "top"
water_table = "0.1 m"
spread = "{}"
[[layer]]
unit_weight = "15 kN/m3"
model = "isotache"
POP = "12 kPa"
CR = 0.25
RR = 0.03
Calpha_strain = 0.01
permeability = {{ law = "log", kv = "2e-9 m/s", Ck_strain = 0.25 }}
{}
)",
                     spread, thickness);
}

std::string pair_text(PlanPoint place) {
  return fmt::format("['{:.15g} m', '{:.15g} m']", place.x, place.y);
}

std::string list_text(const std::vector<PlanPoint>& places) {
  return fmt::format("[{}]", fmt::join(transformed(places, pair_text), ", "));
}

std::string load_table(const std::string& name, std::string keys) {
  std::ranges::replace(keys, ';', '\n');
  return fmt::format("[[load]]\nname = '{}'\n{}\n", name, keys);
}

std::string placing(const std::string& loads) {
  return stage("loads = { " + loads + " }; ramp = '30 d'; duration = '3 yr'");
}

std::vector<double> settlements(const std::string& site, const std::vector<PlanPoint>& points, PlanPoint centre = {}) {
  const Solution solution = solve(
      parse(site + fmt::format("[output]\ncentre = {}\npoints = {}\n", pair_text(centre), list_text(points))).problem);
  EXPECT_FALSE(solution.failure);
  return concatenated(last(solution).verticals, {last(solution).settlement});
}

void expect_same(const std::vector<double>& found, const std::vector<double>& wanted, double share) {
  ASSERT_EQ(found.size(), wanted.size());
  ASSERT_GT(std::ranges::max(wanted), 0.05);
  for (std::size_t i = 0; i < found.size(); ++i)
    EXPECT_NEAR(found[i], wanted[i], share * std::ranges::max(wanted)) << i;
}

class Draw : public studies::Random {
 public:
  using Random::Random;

  PlanPoint place(double reach) {
    const double x = uniform(-reach, reach);
    return {x, uniform(-reach, reach)};
  }
  std::vector<PlanPoint> places() { return {place(4), place(10), place(20)}; }
  /// Every corner can be seen from the origin, but the polygon need not be convex.
  std::vector<PlanPoint> star() {
    constexpr std::size_t count = 7;
    return transformed(indices_below(count), [&](std::size_t i) {
      return PlanPoint{uniform(7, 16)}.turned(2 * pi * static_cast<double>(i) / count);
    });
  }
};

TEST(Loads, APolygonCutInTwoSettlesAsTheWhole) {
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    const std::string ground = clay_ground(elastic_spreads.at(seed % 3));
    const std::vector<PlanPoint> c = draw.star();
    const PlanPoint inner = draw.place(1);
    const std::vector<PlanPoint> points = concatenated(draw.places(), {inner, c[0]});
    // The second half is listed clockwise.
    const std::string halves = load_table("a", "corners = " + list_text({c[0], c[1], c[2], c[3], inner})) +
                               load_table("b", "corners = " + list_text({c[0], c[6], c[5], c[4], c[3], inner}));
    expect_same(settlements(ground + halves + placing("a = '50 kPa', b = '50 kPa'"), points),
                settlements(ground + load_table("a", "corners = " + list_text(c)) + placing("a = '50 kPa'"), points),
                2e-5);
  }
}

TEST(Loads, ASlopedFillCutInTwoSettlesAndSinksAsTheWhole) {
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    const std::string ground = clay_ground(elastic_spreads.at(seed % 3));
    const double cut = draw.uniform(-5, 5);
    const auto part = [](const char* name, double left, double right, const char* slopes) {
      return load_table(name,
                        fmt::format("size = {}; centre = {}; height = '3 m'; side_slope = {}; unit_weight = '19 kN/m3'",
                                    pair_text({right - left, 24}), pair_text({(left + right) / 2}), slopes));
    };
    const std::vector<PlanPoint> points = draw.places();
    expect_same(settlements(ground + part("a", -15, cut, "[2, 0, 1, 3]") + part("b", cut, 15, "[2, 1.5, 1, 0]") +
                                placing("a = 1, b = 1"),
                            points),
                settlements(ground + part("a", -15, 15, "[2, 1.5, 1, 3]") + placing("a = 1"), points), 1e-4);
  }
}

/// The buoyancy of fill that lies on other fill is found by quadrature. Counted twice, it would take off 5 %.
TEST(Loads, FillOnOtherFillIsBuoyantOnlyOnce) {
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    const std::string ground = clay_ground(elastic_spreads.at(seed % 3));
    const double end = draw.uniform(10, 16);
    const auto section = [](const char* name, const std::vector<PlanPoint>& nodes) {
      return load_table(name, "section = " + list_text(nodes) + "; unit_weight = '19 kN/m3'");
    };
    const std::string at_once = stage("duration = '3 yr'; loads = { a = 1, b = 1 }");
    const std::vector<PlanPoint> points = concatenated(draw.places(), {{6}, {9}});
    expect_same(settlements(fmt::format("{}{}{}{}", ground, section("a", {{-9, 0}, {-3, 3}, {3, 3}, {9, 0}}),
                                        section("b", {{3, 0}, {9, 3}, {end, 3}, {end + 6, 0}}), at_once),
                            points),
                settlements(ground + section("a", {{-9, 0}, {-3, 3}, {end, 3}, {end + 6, 0}}) +
                                stage("duration = '3 yr'; loads.a = 1"),
                            points),
                1e-3);
  }
}

TEST(Loads, TheWholeSiteMovedAndTurnedSettlesAlike) {
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    SCOPED_TRACE(seed);
    const auto settle = [&](PlanPoint shift, double degrees) {
      Draw draw(seed);
      const auto moved = [&](PlanPoint place) { return shift + place.turned(degrees * pi / 180); };
      const auto axes = [&](PlanPoint centre, double angle) {
        return fmt::format("; centre = {}; angle = {}", pair_text(moved(centre)), angle + degrees);
      };
      std::string site = clay_ground(elastic_spreads.at(seed % 3), "");
      for (int i = 0; i < 3; ++i) {
        site += "[[borehole]]\nposition = " + pair_text(moved(draw.place(20)));
        site += fmt::format("\nbottoms.1 = '{} m'\n", draw.uniform(5, 10));
      }
      site += load_table("a", "corners = " + list_text(transformed(draw.star(), moved)));
      site += load_table("b", "size = ['6 m', '9 m']; depth = '1 m'" + axes(draw.place(10), 20));
      site += load_table("c", "radius = '7 m'; existing = true; pressure = '20 kPa'" + axes(draw.place(10), 0));
      site += load_table("d", "section = [['-8 m', '0 m'], ['-2 m', '2 m'], ['9 m', '0 m']]; unit_weight = '19 kN/m3'" +
                                  axes(draw.place(5), -35));
      site += load_table("e", "size = ['5 m', '5 m']; excavation = '1 m'" + axes({18, 18}, 10));
      site += "[drain]\ndiameter = '50 mm'\nspacing = '1.5 m'\npattern = 'square'\n";
      site += stage("loads.e = 1; flooded = true; duration = '10 d'") + placing("a = '30 kPa', b = '40 kPa', d = 1");
      return settlements(site, transformed(concatenated(draw.places(), {{18, 18}}), moved), moved({}));
    };
    const std::vector<double> wanted = settle({}, 0);
    Draw draw(seed + 100);
    expect_same(settle({512345.678, 6123456.789}, 0), wanted, 2e-5);
    const PlanPoint shift = draw.place(100);
    expect_same(settle(shift, draw.uniform(-180, 180)), wanted, 2e-5);
  }
}

TEST(Loads, ASectionAndAStripAreTheFillOfThatShape) {
  const std::string ground = clay_ground("buisman");
  const std::vector<PlanPoint> points{{5}, {-11, 40}, {15}};
  const std::string weight = "unit_weight = '19 kN/m3'";
  const auto lifts = [](const char* half, const char* whole) {
    return stage(std::string(half) + "; ramp = '20 d'; duration = '100 d'") +
           stage(std::string(whole) + "; ramp = '20 d'; duration = '2 yr'");
  };
  const std::vector<double> wanted = settlements(ground + "[fill]\nbase_width = '24 m'\nside_slope = 2\n" + weight +
                                                     "\n" + lifts("fill = '1.5 m'", "fill = '3 m'"),
                                                 points);
  for (const char* shape : {"section = [['-12 m', '0 m'], ['-6 m', '3 m'], ['6 m', '3 m'], ['12 m', '0 m']]",
                            "between = ['-12 m', '12 m']; height = '3 m'; side_slope = 2"})
    expect_same(settlements(fmt::format("{}{}{}", ground, load_table("a", fmt::format("{};{}", weight, shape)),
                                        lifts("loads.a = '50 %'", "loads.a = '3 m'")),
                            points),
                wanted, 2e-5);
}

TEST(Loads, AVerticalSettlesAlikeAsTheMainOneAndAsAFurtherOne) {
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    Draw draw(seed);
    const std::string site =
        clay_ground("boussinesq") + load_table("a", "corners = " + list_text(draw.star())) + placing("a = '50 kPa'");
    const PlanPoint other = draw.place(14);
    std::vector<double> swapped = settlements(site, {{}}, other);
    std::ranges::reverse(swapped);
    expect_same(swapped, settlements(site, {other}), 3e-4);
  }
}

TEST(Loads, APolygonOfManySidesIsACircle) {
  constexpr std::size_t sides = 720;
  const auto corners = transformed(indices_below(sides), [](std::size_t i) {
    return PlanPoint{10}.turned(2 * pi * static_cast<double>(i) / sides);
  });
  for (const Spread spread : {Spread::boussinesq, Spread::buisman, Spread::westergaard}) {
    const Footprint polygon{.shape = Footprint::Shape::polygon,
                            .spread = spread,
                            .corners = sloped_corners(corners, std::vector<double>(sides)).value()};
    for (const double x : {0.0, 9.0, 10.0, 14.0, 300.0}) {
      const double exact = circle_share(spread, 10, x, 3);
      EXPECT_NEAR(share_of_pressure(polygon, 0, {x}, 3), exact, 2e-4 * exact + 1e-11);
    }
  }
}

TEST(Boreholes, ThicknessPassesThroughEachAndIsLinearAlongARow) {
  const std::vector<Borehole> row{{"", {0, 0}, {1, 4}}, {"", {30, 40}, {3, 0}}, {"", {90, 120}, {2, 6}}};
  const auto at = [&](double distance) { return interpolate_thicknesses(row, distance * PlanPoint{0.6, 0.8}); };
  for (const auto& [distance, first, second] :
       {std::array{-20.0, 1.0, 4.0}, {0, 1, 4}, {12.5, 1.5, 3}, {50, 3, 0}, {100, 2.5, 3}, {400, 2, 6}}) {
    EXPECT_NEAR(at(distance)[0], first, 1e-9);
    EXPECT_NEAR(at(distance)[1], second, 1e-9);
  }
}

}  // namespace
}  // namespace oedo::test
