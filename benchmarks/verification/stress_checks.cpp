#include <fmt/format.h>

#include <array>
#include <boost/math/quadrature/gauss.hpp>

#include "models/footprint.hpp"
#include "verification/check.hpp"

// The vertical stress under a fill. Figures of D-Settlement 23.2 are from the test data of Deltares/GEOLib (MIT).
namespace oedo::verification {
namespace {

using Shape = Footprint::Shape;

/// bm1-9a: 80 kPa, rising from x = 0 to 10 m, level to 40 m, and then a wall; at a depth of 25 m.
double lopsided_embankment() {
  // The load from a vertical out to each edge gives half of what it would with its mirror image. If the vertical is
  // outside that edge, what is missing between them is taken away in the same manner.
  const auto half = [](double width, double slope) {
    return Influence({Shape::strip, Spread::boussinesq, width, slope, 1}, 0, 25)(1).stress / 2;
  };
  const auto wall = [&](double reach) { return reach == 0 ? 0 : std::copysign(half(std::abs(reach), 0), reach); };
  const std::array published{13.7045, 27.5307, 44.5218, 54.2787, 51.0321, 36.1756, 19.3945};
  double x = -20;
  return worst(published, [&](double stress) {
    x += 10;
    const double left = x >= 10 ? half(x, 10) : -half(10 - x, 10);
    return 80 * (left + wall(40 - x)) / stress - 1;
  });
}

/// bm1-10: 20 kPa on a radius of 20 m, by Buisman, on the axis and under the edge.
double round_tank() {
  const std::array<std::array<double, 3>, 6> published{
      {{0, 5, 19.9308}, {0, 10, 19.2}, {0, 20, 15.0}, {20, 5, 9.3703}, {20, 10, 8.7160}, {20, 20, 7.3167}}};
  return worst(published, [](const auto& row) {
    const auto [offset, depth, stress] = row;
    return 20 * Influence({Shape::circle, Spread::buisman, 20, 0, 1}, offset, depth)(1).stress / stress - 1;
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

/// For a unit weight of one, by summing n P z^n / (2 pi R^(n + 2)) over the plan, with none of Influence's formulas.
double sum_of_point_loads(const Footprint& fill, double offset, double depth) {
  const double n = fill.spread == Spread::boussinesq ? 3 : 4;
  const auto point = [&](double x, double y) {
    return n * std::pow(depth / std::hypot(x - offset, y, depth), n + 2) / (2 * pi * square(depth));
  };
  const auto line = [&](double x) {
    const double near = std::hypot(x - offset, depth);
    return integral([&](double angle) { return point(x, near * std::tan(angle)) * near / square(std::cos(angle)); },
                    -pi / 2, pi / 2);
  };
  const auto contour = [&](double r) {
    if (fill.shape == Shape::strip) return line(r) + line(-r);
    return 2 * r * integral([&](double angle) { return point(r * std::cos(angle), r * std::sin(angle)); }, 0, pi);
  };
  const double crest = fill.half_width - fill.side_slope * fill.height;
  const auto on_slope = [&](double r) { return contour(r) * (fill.half_width - r) / fill.side_slope; };
  return fill.height * integral(contour, 0, crest) +
         (fill.side_slope > 0 ? integral(on_slope, crest, fill.half_width) : 0);
}

/// A thin drained layer under a rigid one is a gauge: it settles by mv times its thickness times the stress.
Check through_the_solver(const std::string& name, const Footprint& fill) {
  constexpr double depth = 2;
  constexpr double gauge = 0.002;
  constexpr std::array offsets{5.0, 10.0, 13.0, 16.0, 19.0};
  const char* spread = fill.spread == Spread::boussinesq ? "boussinesq" : "buisman";
  const std::string text =
      fmt::format(R"(
ground = {{ drainage = "top", initial_stress = "10 kPa" }}
layer = [{{ thickness = "{} m", unit_weight = "20 kN/m3", drained = true, model = "linear", mv = "1e-15 1/kPa" }},
         {{ thickness = "{} m", unit_weight = "20 kN/m3", drained = true, model = "linear", mv = "1e-3 1/kPa" }}]
fill = {{ unit_weight = "20 kN/m3", submerging = false, {} m", side_slope = {}, spread = "{}" }}
stage = [{{ fill = "{} m", duration = "1 d" }}]
solver.kinematics = "small"
output.offsets = ["{} m"]
)",
                  depth - gauge / 2, gauge,
                  fill.shape == Shape::strip ? fmt::format("base_width = \"{}", 2 * fill.half_width)
                                             : fmt::format("base_radius = \"{}", fill.half_width),
                  fill.side_slope, spread, fill.height, fmt::join(offsets, " m\", \""));
  return {fmt::format("stress-{}-{}", name, spread),
          "σz / sum of point loads, on six verticals",
          text,
          [=](const Solution& solution) {
            const Row& row = solution.stages.at(0).end;
            const auto miss = [&](double settlement, double offset) {
              return settlement / (1e-3 * gauge * 20 * sum_of_point_loads(fill, offset, depth)) - 1;
            };
            std::vector<double> misses{miss(row.settlement, 0)};
            for (std::size_t i = 0; i < offsets.size(); ++i) misses.push_back(miss(row.verticals.at(i), offsets[i]));
            return worst(misses, std::identity());
          },
          1e-4,
          Order::none};
}

}  // namespace

std::vector<Check> stress_checks() {
  std::vector<Check> checks;
  for (const Spread spread : {Spread::boussinesq, Spread::buisman}) {
    checks.push_back(through_the_solver("strip", {Shape::strip, spread, 16, 0, 3}));
    checks.push_back(through_the_solver("embankment", {Shape::strip, spread, 16, 2, 3}));
    checks.push_back(through_the_solver("circle", {Shape::circle, spread, 16, 0, 3}));
    checks.push_back(through_the_solver("mound", {Shape::circle, spread, 16, 2, 3}));
  }
  const auto of_formula = [&](const char* name, const char* compares, double (*error)()) {
    checks.push_back({name, compares, "", [error](const Solution&) { return error(); }, 1e-4, Order::none});
  };
  of_formula("stress-bm1-9a", "embankment: σz / D-Settlement's", lopsided_embankment);
  of_formula("stress-bm1-10", "circle: σz / D-Settlement's", round_tank);
  return checks;
}

}  // namespace oedo::verification
