#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "models/solid/biot.hpp"

namespace oedo::solid {
namespace {

// The expected figures are from a separate integration of Vermeer and Neher's equations for this soil.
const Soil clay{.creeps = true,
                .natural = true,
                .slopes = {0.02, 0.1},
                .creep_slope = 0.004,
                .log_reference_time = std::log(day),
                .poisson_ratio = 0.15,
                .k0 = 0.5774};
const Material normal(clay, 2, 100, 100);

/// The two-step backward formula, with even steps.
class Driver {
 public:
  [[nodiscard]] Response trial(const Tensor& strain, double step) const {
    if (!started_) return normal.respond(strain, now, -std::log(step));
    State base = now;
    for (std::size_t i = 0; i < 4; ++i) {
      base.strain[i] += (now.strain[i] - before_.strain[i]) / 3;
      base.deviator[i] += (now.deviator[i] - before_.deviator[i]) / 3;
    }
    base.creep += (now.creep - before_.creep) / 3;
    return normal.respond(strain, base, std::log(1.5 / step));
  }
  void accept(const State& state) {
    before_ = std::exchange(now, state);
    started_ = true;
  }
  State now = normal.initial();

 private:
  State before_;
  bool started_ = false;
};

State strained(const Tensor& strain, double duration) {
  constexpr int steps = 4000;
  Driver point;
  for (int i = 1; i <= steps; ++i) {
    const double share = 1.0 * i / steps;
    point.accept(point.trial({share * strain[0], share * strain[1], share * strain[2], 0}, duration / steps).state);
  }
  return point.now;
}

TEST(SoftSoilCreep, TheCriticalRatioFollowsFromK0) {
  EXPECT_NEAR(critical_ratio(clay), 1.3621655, 1e-7);
}

TEST(SoftSoilCreep, AnOedometerFollowsTheIsotacheOfItsRateAndKeepsK0) {
  for (const auto& [rate, stress] : {std::pair{0.005, 738.9056}, {0.05, 810.1939}, {0.5, 888.3599}}) {
    const State end = strained({0, 0.2, 0, 0}, 0.2 / rate * day);
    EXPECT_NEAR(end.stress(vertical), stress, 2e-3);
    EXPECT_NEAR(end.stress(radial) / end.stress(vertical), clay.k0, 1e-6);
  }
}

TEST(SoftSoilCreep, AnUndrainedTriaxialTestIsStrongerWhenFaster) {
  for (const auto& [rate, q, p] : {std::array{0.005, 57.493, 54.981}, {0.05, 63.533, 58.885}, {0.5, 70.192, 62.565}}) {
    const State end = strained({-0.005, 0.01, -0.005, 0}, 0.01 / rate * day);
    EXPECT_NEAR(end.stress(vertical) - end.stress(radial), q, 2e-3);
    EXPECT_NEAR(end.mean_stress, p, 2e-3);
  }
}

// Time goes as exp(x) - 1, in even steps of x. The one-dimensional law gives 0.00277, 0.01846 and 0.03684.
TEST(SoftSoilCreep, UnderAHeldLoadItCreepsALittleMoreThanInOneDimension) {
  for (const auto& [days, expected] : {std::pair{1.0, 0.0029538}, {100.0, 0.0188889}, {1e4, 0.0373027}}) {
    constexpr int steps = 2000;
    const double step = std::log1p(days) / steps;
    Driver point;
    double strain = 0;
    for (int i = 1; i <= steps; ++i) {
      Response response;
      for (int iteration = 0; iteration < 5; ++iteration) {
        response = point.trial({0, strain, 0, 0}, day * step * std::exp(i * step));
        strain -= (response.state.stress(vertical) - 100) / response.tangent[vertical][vertical];
      }
      point.accept(response.state);
    }
    EXPECT_NEAR(strain, expected, 2e-7);
  }
}

struct Tightening {
  [[nodiscard]] static permeability::Response respond(double initial, double now) {
    return {1e-9 * std::exp(2 * (now - initial)), 2};
  }
};

TEST(Biot, TheTangentMatchesDifferences) {
  const auto flow = permeability::make_law(Tightening{});
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): a failure must be repeatable.
  std::uniform_real_distribution<double> any(-1, 1);
  for (int trial = 0; trial < 240; ++trial) {
    Soil soil = clay;
    soil.natural = trial % 2 == 0;
    soil.creeps = trial % 5 != 0;
    soil.mv = 1e-3;
    const Place place{
        Material(soil, 0.5, 100, trial % 4 == 0 ? 300 : 100), 0.5, flow.get(), flow.get(), 2, 1.2, 3, {0.1, 0.2}};
    const double rate_factor = std::pow(10, 3 * any(random) - 4);
    const Conditions conditions{trial % 3 != 0, rate_factor, std::log(rate_factor), 9.81, 0.03};
    const Particle base{place.material.initial()};
    Particle now;
    for (std::size_t i = 0; i < local::count; ++i) now.local[i] = (i < local::pressure ? 0.04 : 20) * any(random);
    const Balance exact = balance(place, conditions, 1e-3, base, base, now);
    for (std::size_t j = 0; j < local::count; ++j) {
      const double step = j < local::pressure ? 1e-7 : 1e-3;
      std::array<Particle, 2> sides{now, now};
      sides[0].local[j] += step;
      sides[1].local[j] -= step;
      const Local above = balance(place, conditions, 1e-3, base, base, sides[0]).terms;
      const Local below = balance(place, conditions, 1e-3, base, base, sides[1]).terms;
      for (std::size_t i = 0; i < local::count; ++i) {
        double scale = 0;
        for (const double entry : exact.tangent[i]) scale = std::max(scale, std::abs(entry));
        ASSERT_NEAR(exact.tangent[i][j], (above[i] - below[i]) / (2 * step), 1e-5 * scale)
            << trial << ": " << i << ", " << j;
      }
    }
  }
}

}  // namespace
}  // namespace oedo::solid
