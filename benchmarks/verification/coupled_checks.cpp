#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include "verification/check.hpp"

namespace oedo::verification {
namespace {

/// A linear soil with mv = 1 / MPa and a coefficient of consolidation of 1 m²/s, so that time is the time factor. Its
/// initial stress is the same in all directions, and so adds no force as it moves.
constexpr double mv = 1e-3;
constexpr double load = 10;

std::string elastic_soil(double poisson_ratio) {
  return fmt::format(R"(model = "linear"
mv = "{} 1/kPa"
poisson_ratio = {}
K0 = 0.999999999
permeability = {{ law = "constant", kv = "{} m/s" }}
)",
                     mv, poisson_ratio, mv * 9.81);
}

double shear_modulus(double poisson_ratio) {
  return (1 - 2 * poisson_ratio) / (2 * (1 - poisson_ratio) * mv);
}

/// The greatest miss of `value` at the rows, from a list that has one number for each.
template <class Value>
double worst_of(const Solution& solution, const std::vector<double>& expected, Value value) {
  std::size_t i = 0;
  return worst(expected, [&](double exact) { return value(solution.history.at(i++), exact); });
}

/// The pressure on the axis over the load, from De Leeuw's (1965) series. It rises above 1 before it falls.
Check de_leeuw(double poisson_ratio, const std::vector<double>& pressures) {
  return {.name = fmt::format("rz-coupled-de-leeuw-{}", poisson_ratio),
          .compares = "u on the axis / load, with its rise",
          .case_text =
              fmt::format(R"(
specimen = {{ height = "1 m", diameter = "2 m", drainage = "none", initial_stress = "100 kPa" }}
drain.position = "rim"
solver.kinematics = "small"
stage = [{{ stress = "{} kPa", duration = "1 s" }}]
[soil]
{}{})",
                          100 + load, elastic_soil(poisson_ratio), output_times({0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 1})),
          .error =
              [=](const Solution& solution) {
                return worst_of(solution, pressures,
                                [](const Row& row, double exact) { return row.base_excess_pressure / load - exact; });
              },
          .limit = 1e-3,
          .order_in = Order::none,
          .options = {.loads_rim = true}};
}

/// A flexible round load on a layer as thick as its radius (Gibson, Schiffman and Pu, 1970; Booker, 1974). The first
/// settlement is the immediate one. They are 2 G w / (q a), by Hankel and Laplace transforms; pressures are at half
/// depth.
Check round_load(double poisson_ratio, std::string_view base, double immediate, const std::vector<double>& settlements,
                 const std::vector<double>& pressures) {
  const double scale = 2 * shear_modulus(poisson_ratio) / load;
  return {
      .name = fmt::format("rz-coupled-round-load-{}-{}", poisson_ratio, base),
      .compares = "settlement over its own value, and u / load",
      .case_text =
          fmt::format(R"(
ground = {{ drainage = "top", water_table = "0 m", base = "{}" }}
fill = {{ unit_weight = "{} kN/m3", base_radius = "1 m", side_slope = 0 }}
solver.kinematics = "small"
stage = [{{ fill = "1 m", duration = "3 s" }}]
[[layer]]
thickness = "1 m"
unit_weight = "20 kN/m3"
{}{}depths = ["0.5 m"]
)",
                      base, load, elastic_soil(poisson_ratio), output_times({0.001, 0.01, 0.03, 0.1, 0.3, 1, 3})),
      .error =
          [=](const Solution& solution) {
            return std::max({std::abs(scale * solution.stages[0].immediate_settlement.value() / immediate - 1),
                             worst_of(solution, settlements,
                                      [&](const Row& row, double exact) { return scale * row.settlement / exact - 1; }),
                             worst_of(solution, pressures, [](const Row& row, double exact) {
                               return row.probes[0].excess_pressure / load - exact;
                             })});
          },
      .limit = 5e-3,
      .order_in = Order::none,
      .options = {.fixed_cells = 28},
      .amend = [](Problem& problem) { problem.tolerance = 1e-3; }};
}

/// A manufactured solution with strains and turns of a fifth, in a cylinder of unit radius and height. Its sources are
/// found by differences, and its stress from the eigenvectors of F F', which the engine does not use. The trace of
/// friction only asks for a mesh that varies with radius.
namespace manufactured {

using Point = Eigen::Vector2d;
constexpr double poisson_ratio = 0.25;
constexpr double greatest_pressure = 100;
constexpr double greatest_movement = 0.06;

/// Outward, downward, and the pressure.
Eigen::Vector3d exact(const Point& at, double time) {
  const double r = pi * at[0];
  const double z = pi * at[1];
  return time * time *
             Eigen::Vector3d(0.5 * greatest_movement * std::sin(r) * std::cos(z),
                             -greatest_movement * std::cos(r) * std::sin(z),
                             greatest_pressure * std::cos(r) * std::sin(z / 2)) +
         Eigen::Vector3d(0, 0.1 * time * (1 - at[1]), 0);
}

template <class Function>
auto slope(Function function, const Point& at, int direction) -> decltype(function(at)) {
  const Point step = 1e-4 * std::min(1.0, 100 * at[0]) * Point::Unit(direction);
  return (function(at + step) - function(at - step)) / (2 * step.norm());
}

Eigen::Matrix<double, 3, 2> gradient(const Point& at, double time) {
  const auto fields = [&](const Point& point) { return exact(point, time); };
  return (Eigen::Matrix<double, 3, 2>() << slope(fields, at, 0), slope(fields, at, 1)).finished();
}

Eigen::Matrix3d deformation(const Point& at, double time) {
  Eigen::Matrix3d f = Eigen::Matrix3d::Identity();
  f.topLeftCorner<2, 2>() += gradient(at, time).topRows<2>();
  f(2, 2) += exact(at, time)[0] / at[0];
  return f;
}

Eigen::Matrix3d nominal_stress(const Point& at, double time) {
  const Eigen::Matrix3d f = deformation(at, time);
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> stretches(f * f.transpose());
  const double volume = f.determinant();
  const double measure = std::abs(volume - 1) < 1e-6 ? (1 + volume) / 2 : (volume - 1) / std::log(volume);
  const Eigen::Vector3d principal = measure / 2 * stretches.eigenvalues().array().log();
  const Eigen::Matrix3d strain =
      stretches.eigenvectors() * principal.asDiagonal() * stretches.eigenvectors().transpose();
  const double shear = shear_modulus(poisson_ratio);
  const double mean = (1 / mv - 2 * shear) * strain.trace() - exact(at, time)[2];
  return volume * (2 * shear * strain + mean * Eigen::Matrix3d::Identity()) * f.inverse().transpose();
}

std::array<double, 2> body_force(double radius, double depth, double time) {
  const Point at(radius, depth);
  const auto stress = [&](const Point& point) { return nominal_stress(point, time); };
  const Eigen::Matrix3d here = stress(at);
  const Eigen::Vector3d divergence = slope(stress, at, 0).col(0) + slope(stress, at, 1).col(1) + here.col(0) / radius;
  return {here(2, 2) / radius - divergence[0], -divergence[1]};
}

double water_source(double radius, double depth, double time) {
  const Point at(radius, depth);
  const auto flow = [&](const Point& point) -> Point {
    const Eigen::Matrix3d f = deformation(point, time);
    const Eigen::Matrix2d inverse = f.topLeftCorner<2, 2>().inverse();
    return point[0] * mv * f.determinant() * inverse * inverse.transpose() * gradient(point, time).row(2).transpose();
  };
  const double swelling =
      (deformation(at, time + 1e-4).determinant() - deformation(at, time - 1e-4).determinant()) / 2e-4;
  return swelling - (slope(flow, at, 0)[0] + slope(flow, at, 1)[1]) / radius;
}

/// The error is the root mean square over the corners of the cells.
Check check(bool of_pressure) {
  return {.name = fmt::format("rz-coupled-manufactured-{}", of_pressure ? "pressure" : "movement"),
          .compares = fmt::format("{} in finite strain / its greatest", of_pressure ? "u(r, z)" : "displacement"),
          .case_text = fmt::format(R"(
specimen = {{ height = "1 m", diameter = "2 m", drainage = "top", initial_stress = "500 kPa" }}
apparatus.wall_friction = 1e-12
stage = [{{ strain_rate = "0.1 1/s", duration = "1 s" }}]
[soil]
{}{})",
                                   elastic_soil(poisson_ratio), output_times({1})),
          .error =
              [=](const Solution& solution) {
                const Field& field = solution.fields.back();
                const std::vector<double>& radii = solution.grid.radii;
                double sum = 0;
                for (std::size_t i = 0; i < field.points.size(); ++i) {
                  const Eigen::Vector3d miss =
                      Eigen::Vector3d(field.sides[i].radial_displacement, field.points[i].settlement,
                                      field.points[i].excess_pressure) -
                      exact({radii[i % radii.size()], solution.grid.depths[i / radii.size()]}, 1);
                  sum += of_pressure ? square(miss[2] / greatest_pressure)
                                     : miss.head<2>().squaredNorm() / square(greatest_movement);
                }
                return std::sqrt(sum / static_cast<double>(field.points.size()));
              },
          .limit = 0.02,
          .cells = of_pressure ? 16U : 8U,
          .options = {.fixed_cells = 16, .water_source = water_source, .body_force = body_force},
          .amend = [](Problem& problem) { problem.tolerance = 1e-3; }};
}

}  // namespace manufactured
}  // namespace

std::vector<Check> coupled_checks() {
  std::vector<Check> checks;
  for (Check& check : vertical_checks()) {
    if (!check.name.starts_with("terzaghi-one-way")) continue;
    check.name = "rz-coupled-" + check.name;
    check.cells = 8;
    // The tolerance holds at probes, and only roughly in the fields between them.
    check.settings = {R"(output.depths=["1 mm", "2 mm", "5 mm", "10 mm"])"};
    checks.push_back(std::move(check));
  }
  checks.insert(checks.end(),
                {de_leeuw(0, {1.03618, 1.11771, 1.26119, 1.22127, 0.91534, 0.33253, 0.06105}),
                 de_leeuw(0.4, {1.01184, 1.03697, 1.06695, 0.95042, 0.60284, 0.13209, 0.01044}),
                 round_load(0, "rough", 0.2979, {0.3167, 0.3630, 0.4223, 0.5659, 0.7831, 0.9537, 0.9758},
                            {0.6644, 0.7056, 0.7138, 0.5420, 0.2387, 0.0256, 0.0001}),
                 round_load(0.3, "smooth", 0.4975, {0.5087, 0.5325, 0.5573, 0.6015, 0.6520, 0.6906, 0.6964},
                            {0.4794, 0.5033, 0.4954, 0.3428, 0.1473, 0.0179, 0.0002}),
                 manufactured::check(true), manufactured::check(false)});
  for (Check& check : checks) check.settings.emplace_back("solver.engine=coupled");
  return checks;
}

}  // namespace oedo::verification
