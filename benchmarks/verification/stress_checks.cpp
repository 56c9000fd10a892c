#include <fmt/format.h>

#include <array>
#include <boost/math/quadrature/gauss.hpp>

#include "formats/case/case.hpp"
#include "models/influence.hpp"
#include "models/lists.hpp"
#include "verification/check.hpp"

// The vertical stress under a load. Figures of D-Settlement 23.2 are from the test data of Deltares/GEOLib (MIT).
namespace oedo::verification {
namespace {

using Shape = Footprint::Shape;

/// bm1-9a: 80 kPa, rising from x = 0 to 10 m, level to 40 m, and then a wall; at a depth of 25 m.
double lopsided_embankment() {
  const Footprint fill{.shape = Shape::section, .height = 1, .section = {{0, 0}, {10, 1}, {40, 1}, {40, 0}}};
  const std::array published{13.7045, 27.5307, 44.5218, 54.2787, 51.0321, 36.1756, 19.3945};
  double x = -20;
  return worst(published, [&](double stress) {
    x += 10;
    return 80 * Influence(fill, {x}, 25)(1).stress / stress - 1;
  });
}

/// bm1-10: 20 kPa on a radius of 20 m, by Buisman, on the axis and under the edge.
double round_tank() {
  const std::array<std::array<double, 3>, 6> published{
      {{0, 5, 19.9308}, {0, 10, 19.2}, {0, 20, 15.0}, {20, 5, 9.3703}, {20, 10, 8.7160}, {20, 20, 7.3167}}};
  return worst(published, [](const auto& row) {
    const auto [offset, depth, stress] = row;
    return 20 * Influence({Shape::circle, Spread::buisman, 20, 0, 1}, {offset}, depth)(1).stress / stress - 1;
  });
}

template <class Function>
double integral(Function function, double from, double to) {
  constexpr int parts = 6;
  const double length = (to - from) / parts;
  double sum = 0;
  for (int i = 0; i < parts; ++i)
    sum += boost::math::quadrature::gauss<double, 20>::integrate(function, from + i * length, from + (i + 1) * length);
  return sum;
}

constexpr std::array spread_names{"boussinesq", "buisman", "westergaard", "2:1"};

/// The stress from a unit point load that is a distance r away in plan. It uses none of Influence's formulas.
double point_load(Spread spread, double r, double z) {
  const double bracket = 1 + square(r / z);
  if (spread == Spread::westergaard) return 1 / (pi * z * z * std::pow(1 + 2 * square(r / z), 1.5));
  return (spread == Spread::boussinesq ? 3 / std::sqrt(bracket) : 4 / bracket) / (2 * pi * square(z * bracket));
}

/// The stress under a load of unit weight, from the stress of a unit point load at each place in plan.
using PointStress = std::function<double(PlanPoint)>;
using Sum = std::function<double(const PointStress&)>;

struct Vertex {
  PlanPoint place;
  double thickness;
};

/// Over plane faces, each with four corners anticlockwise.
Sum over_faces(const std::vector<std::array<Vertex, 4>>& faces) {
  return [faces](const PointStress& stress) {
    double sum = 0;
    for (const std::array<Vertex, 4>& face : faces) {
      const auto between = [](const Vertex& a, const Vertex& b, double t) {
        return Vertex{a.place + t * (b.place - a.place), std::lerp(a.thickness, b.thickness, t)};
      };
      const auto row = [&](double v) {
        const Vertex from = between(face[0], face[3], v);
        const Vertex to = between(face[1], face[2], v);
        const auto cell = [&](double u) {
          const Vertex here = between(from, to, u);
          const PlanPoint across = between(face[3], face[2], u).place - between(face[0], face[1], u).place;
          return stress(here.place) * here.thickness * cross(to.place - from.place, across);
        };
        return integral(cell, 0, 1);
      };
      sum += integral(row, 0, 1);
    }
    return sum;
  };
}

std::array<Vertex, 4> level_face(PlanPoint low, PlanPoint high, double thickness) {
  return {{{low, thickness}, {{high.x, low.y}, thickness}, {high, thickness}, {{low.x, high.y}, thickness}}};
}

/// The slopes between the corners of a base and those of its crest, and the faces of that crest.
Sum over_slopes(const std::vector<PlanPoint>& base, const std::vector<PlanPoint>& crest,
                std::vector<std::array<Vertex, 4>> faces) {
  const double height = faces.front()[0].thickness;
  for (std::size_t i = 0, before = base.size() - 1; i < base.size(); before = i++)
    faces.push_back({{{base[before], 0}, {base[i], 0}, {crest[i], height}, {crest[before], height}}});
  return over_faces(faces);
}

/// Over a profile of thickness against x, or against the radius if it is round.
Sum over_profile(const Pairs& profile, bool is_round) {
  return [=](const PointStress& stress) {
    const auto contour = [&](double x) {
      if (is_round) return integral([&](double angle) { return x * stress(PlanPoint{x}.turned(angle)); }, 0, 2 * pi);
      constexpr double scale = 8;
      return integral(
          [&](double angle) {
            return stress({x, scale * std::tan(angle)}) * scale / square(std::cos(angle));
          },
          -pi / 2, pi / 2);
    };
    double sum = 0;
    for (std::size_t i = 1; i < profile.size(); ++i) {
      const std::array<double, 2> from = profile[i - 1];
      const std::array<double, 2> to = profile[i];
      const auto slice = [&](double t) { return contour(std::lerp(from[0], to[0], t)) * std::lerp(from[1], to[1], t); };
      sum += (to[0] - from[0]) * integral(slice, 0, 1);
    }
    return sum;
  };
}

/// A load of 20 kN/m3, or its pressure.
struct Example {
  std::string name;
  std::string keys;  ///< Of the case, with its stage. {0} is the spread.
  Sum sum;
  /// The stress by the 2:1 rule for a unit weight, if that takes this shape.
  std::function<double(PlanPoint, double z)> by_rule{};
  double depth = 0;
};

double rule_share(double width, double from_middle, double z) {
  return std::abs(from_middle) < (width + z) / 2 ? width / (width + z) : 0;
}

/// [fill], 3 m high on a base of half-width 16 m.
Example fill_example(const std::string& name, bool is_round, double slope) {
  const double crest = 16 - 3 * slope;
  const Pairs profile =
      is_round ? Pairs{{0, 3}, {crest, 3}, {16, 0}} : Pairs{{-16, 0}, {-crest, 3}, {crest, 3}, {16, 0}};
  const auto by_rule = [=](PlanPoint place, double z) {
    const double distance = is_round ? place.length() : std::abs(place.x);
    const double reached = slope > 0 ? std::clamp((16 + z / 2 - distance) / slope, 0.0, 3.0) : 3;
    return integral(
        [&](double level) { return std::pow(rule_share(32 - 2 * slope * level, distance, z), is_round ? 2 : 1); }, 0,
        reached);
  };
  return {name,
          fmt::format(
              R"(fill = {{{{ unit_weight = "20 kN/m3", submerging = false, {}, side_slope = {}, spread = "{{0}}" }}}}
stage = [{{{{ fill = "3 m", duration = "1 d" }}}}])",
              is_round ? R"(base_radius = "16 m")" : R"(base_width = "32 m")", slope),
          over_profile(profile, is_round), by_rule};
}

std::string load_keys(const std::string& keys, bool is_fill) {
  return fmt::format(R"(load = [{{{{ name = "a", spread = "{{0}}", {}{} }}}}]
stage = [{{{{ loads.a = "{}", duration = "1 d" }}}}])",
                     keys, is_fill ? R"(, unit_weight = "20 kN/m3", submerging = false)" : "",
                     is_fill ? "100 %" : "60 kPa");
}

std::vector<Example> examples() {
  const PlanPoint centre{3, -2};
  const double angle = pi / 6;
  std::array<Vertex, 4> turned = level_face({-10, -6}, {10, 6}, 3);
  for (Vertex& corner : turned) corner.place = centre + corner.place.turned(angle);
  const std::string rectangle = R"(size = ["20 m", "12 m"], centre = ["3 m", "-2 m"], angle = 30)";
  const auto rectangle_rule = [=](PlanPoint place, double z) {
    const PlanPoint own = (place - centre).turned(-angle);
    return 3 * rule_share(20, own.x, z) * rule_share(12, own.y, z);
  };
  const std::string ell =
      R"(corners = [["-8 m", "-8 m"], ["-8 m", "16 m"], ["4 m", "16 m"], ["4 m", "4 m"], ["16 m", "4 m"], ["16 m", "-8 m"]])";
  return {
      fill_example("strip", false, 0),
      fill_example("embankment", false, 2),
      fill_example("circle", true, 0),
      fill_example("mound", true, 2),
      {"rectangle", load_keys(rectangle, false), over_faces({turned}), rectangle_rule},
      {"footing", load_keys(rectangle + R"(, depth = "2.5 m")", false), over_faces({turned}), rectangle_rule, 2.5},
      {"polygon", load_keys(ell, false),
       over_faces({level_face({-8, -8}, {4, 16}, 3), level_face({4, -8}, {16, 4}, 3)})},
      {"stockpile", load_keys(ell + R"(, height = "3 m", side_slope = 1.5)", true),
       over_slopes({{-8, -8}, {16, -8}, {16, 4}, {4, 4}, {4, 16}, {-8, 16}},
                   {{-3.5, -3.5}, {11.5, -3.5}, {11.5, -0.5}, {-0.5, -0.5}, {-0.5, 11.5}, {-3.5, 11.5}},
                   {level_face({-3.5, -3.5}, {-0.5, 11.5}, 3), level_face({-0.5, -3.5}, {11.5, -0.5}, 3)})},
      {"abutment", load_keys(R"(size = ["26 m", "20 m"], height = "3 m", side_slope = [2, 0, 1, 3])", true),
       over_slopes({{-13, -10}, {13, -10}, {13, 10}, {-13, 10}}, {{-4, -4}, {13, -4}, {13, 7}, {-4, 7}},
                   {level_face({-4, -4}, {13, 7}, 3)})},
      {"berm",
       load_keys(
           R"(section = [["-9 m", "0 m"], ["-3 m", "3 m"], ["6 m", "3 m"], ["9 m", "1 m"], ["15 m", "1 m"], ["17 m", "0 m"]])",
           true),
       over_profile({{-9, 0}, {-3, 3}, {6, 3}, {9, 1}, {15, 1}, {17, 0}}, false)}};
}

/// Under each load, near its edge and beyond it.
constexpr std::array<PlanPoint, 7> places{{{0, 0}, {5, 1}, {10, -3}, {13, 0}, {16.5, 2}, {8, 9}, {-19, -12}}};

/// A thin drained layer under a rigid one is a gauge: it settles by mv times its thickness times the stress.
constexpr double gauge_thickness = 0.002;

std::string gauged_case(const Example& load, Spread spread, double depth) {
  return fmt::format(
      R"(
ground = {{ drainage = "top", initial_stress = "10 kPa" }}
layer = [{{ thickness = "{} m", unit_weight = "20 kN/m3", drained = true, model = "linear", mv = "1e-18 1/kPa" }},
         {{ thickness = "{} m", unit_weight = "20 kN/m3", drained = true, model = "linear", mv = "1e-3 1/kPa" }}]
solver.kinematics = "small"
output.points = [{}]
{}
)",
      load.depth + depth - gauge_thickness / 2, gauge_thickness,
      fmt::join(transformed(places, [](PlanPoint one) { return fmt::format(R"(["{} m", "{} m"])", one.x, one.y); }),
                ", "),
      fmt::format(fmt::runtime(load.keys), spread_names.at(static_cast<std::size_t>(spread))));
}

Check through_the_solver(const Example& load, Spread spread) {
  constexpr double shallow = 2;
  constexpr double deep = 25;
  const bool by_rule = spread == Spread::two_to_one;
  const auto error_at = [=](double depth, const Solution& solution) {
    return worst(indices_below(places.size()), [&](std::size_t i) {
      const double found = solution.stages.at(0).end.verticals.at(i) / (1e-3 * gauge_thickness * 20);
      const double exact = by_rule ? load.by_rule(places.at(i), depth) : load.sum([&](PlanPoint place) {
        return point_load(spread, (place - places.at(i)).length(), depth);
      });
      return exact == 0 ? found : found / exact - 1;
    });
  };
  return {
      fmt::format("stress-{}-{}", load.name, by_rule ? "2-to-1" : spread_names.at(static_cast<std::size_t>(spread))),
      by_rule ? "σz / the rule, on 7 verticals at 2 depths" : "σz / sum of point loads, on 7 verticals at 2 depths",
      gauged_case(load, spread, shallow),
      [=](const Solution& solution) {
        return std::max(error_at(shallow, solution),
                        error_at(deep, solve(read_case({"deep", gauged_case(load, spread, deep)}).problem)));
      },
      1e-4,
      Order::none};
}

}  // namespace

std::vector<Check> stress_checks() {
  std::vector<Check> checks;
  for (const Example& load : examples()) {
    for (const Spread spread : {Spread::boussinesq, Spread::buisman, Spread::westergaard, Spread::two_to_one}) {
      if (spread != Spread::two_to_one || load.by_rule) checks.push_back(through_the_solver(load, spread));
    }
  }
  const auto of_formula = [&](const char* name, const char* compares, double (*error)()) {
    checks.push_back({name, compares, "", [error](const Solution&) { return error(); }, 1e-4, Order::none});
  };
  of_formula("stress-bm1-9a", "embankment: σz / D-Settlement's", lopsided_embankment);
  of_formula("stress-bm1-10", "circle: σz / D-Settlement's", round_tank);
  return checks;
}

}  // namespace oedo::verification
