#include <gtest/gtest.h>

#include <cmath>

#include "solver/bdf.hpp"
#include "solver/column/newton.hpp"
#include "support/cases.hpp"

namespace oedo::test {
namespace {

TEST(Bdf, EachOrderIsExactForItsPolynomialOnUnevenSteps) {
  for (std::size_t order = 1; order <= Bdf::max_order; ++order) {
    const auto power = static_cast<double>(order);
    Bdf bdf(1);
    bdf.restart(0, std::array{0.0});
    for (const double time : {0.1, 0.35, 0.4, 0.8, 1.1, 1.3}) bdf.accept(time, std::array{std::pow(time, power)});
    std::array<double, 1> predicted{};
    std::array<double, 1> base{};
    const double factor = bdf.predict(2, order, predicted, base);
    EXPECT_NEAR(predicted[0], std::pow(2, power), 1e-10);
    EXPECT_NEAR(factor * (predicted[0] - base[0]), power * std::pow(2, power - 1), 1e-10);
  }
}

TEST(Tridiagonal, EliminationFromBothEndsSolvesEverySizeAndSplit) {
  for (const auto& [size, split] : std::vector<std::pair<std::size_t, std::size_t>>{
           {1, 0}, {2, 0}, {3, 0}, {4, 0}, {9, 0}, {2, 1}, {3, 1}, {4, 2}, {7, 3}, {14, 6}, {21, 9}}) {
    column::LinearSystem system(size, split);
    const auto x = [](std::size_t i) { return std::cos(static_cast<double>(i)); };
    for (std::size_t i = 0; i < size; ++i) {
      system.lower[i] = i > 0 && i != split ? x(3 * i) : 0;
      system.upper[i] = i + 1 < size && i + 1 != split ? x(7 * i) : 0;
      system.diagonal[i] = 3 + x(5 * i);
      system.correction.pressure[i] =
          system.lower[i] * x(i - 1) + system.diagonal[i] * x(i) + system.upper[i] * x(i + 1);
      system.per_load.pressure[i] = system.lower[i] + system.diagonal[i] + system.upper[i];
    }
    system.solve(true);
    for (std::size_t i = 0; i < size; ++i) {
      EXPECT_NEAR(system.correction.pressure[i], x(i), 1e-14);
      EXPECT_NEAR(system.per_load.pressure[i], 1, 1e-14);
    }
  }
}

/// The column's equations at a state that is far from solving them.
struct Equations {
  explicit Equations(const Settings& settings)
      : problem(parse(specimen + clay + "[drain]\ndiameter = '10 mm'\n" + load("200 kPa", "1 d"), settings).problem) {}

  /// The residuals, and last the outflow.
  std::vector<double> evaluate(const std::vector<double>& pressure, double load) {
    const std::vector<double> zeros(mesh.size());
    for (std::size_t i = 0; i < mesh.size(); ++i) soil.stress[i] = 100 + load - pressure[i];
    soil.compress(1e-3, zeros, zeros, 0);
    soil.find_permeability();
    std::vector<double> state = pressure;
    state.resize(column::ConstState::size(mesh));
    flow.evaluate(mesh, soil, column::ConstState(mesh, state));
    system.assemble(mesh, soil, flow, 1e-3, zeros);
    std::vector<double> values(system.correction.pressure.begin(), system.correction.pressure.end());
    values.push_back(flow.outflow(soil, mesh.levels[0].cells));
    return values;
  }

  Problem problem;
  column::Mesh mesh{problem, InitialState(problem), 6, {}, false};
  SoilPoints soil{problem, InitialState(problem), mesh.places, {}};
  column::Flow flow{mesh, problem.kinematics};
  column::LinearSystem system{mesh.size()};
};

TEST(Column, JacobianAgreesWithDifferences) {
  for (const Settings& settings :
       {Settings{}, {"specimen.drainage=bottom"}, {"specimen.drainage=none", "drain.strain=free"}}) {
    Equations equations(settings);
    const std::vector<double> pressure{10, 35, 40, 60, 85, 80};
    const std::vector<double> direction{1, -2, 0.5, 3, -1, 2};
    const auto moved = [&](double by) {
      std::vector<double> shifted = pressure;
      for (std::size_t i = 0; i < shifted.size(); ++i) shifted[i] += by * direction[i];
      return equations.evaluate(shifted, 100 + by * 0.7);
    };
    const std::vector<double> above = moved(1e-4);
    const std::vector<double> below = moved(-1e-4);
    moved(0);
    const column::LinearSystem& system = equations.system;
    for (std::size_t i = 0; i < above.size(); ++i) {
      const double exact =
          i == 6
              ? equations.flow.outflow_change(equations.soil, equations.mesh.levels[0].cells, direction, 0.7)
              : system.per_load.pressure[i] * 0.7 - system.diagonal[i] * direction[i] -
                    (i > 0 ? system.lower[i] * direction[i - 1] : 0) - (i < 5 ? system.upper[i] * direction[i + 1] : 0);
      EXPECT_NEAR((above[i] - below[i]) / 2e-4, exact, 1e-6 * std::abs(exact)) << i;
    }
  }
}

}  // namespace
}  // namespace oedo::test
