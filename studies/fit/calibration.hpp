#pragma once

#include <algorithm>

#include "studies/fit/replay.hpp"

namespace oedo::studies {

using Role = KeyRole;

/// What soils usually have. A fit is drawn to it where the readings say little.
struct Usual {
  double value = 0;
  double factor = 0;          ///< Two soils in three are within this factor of it.
  bool is_of_virgin = false;  ///< The value is a share of the virgin slope.
};

/// A number to be fitted, in internal units.
struct Parameter {
  std::string name{};
  Dimension dimension{};
  double start = 0;
  Range bounds{};
  /// A change that matters, for a parameter that may be zero. Any other is fitted by its logarithm.
  std::optional<double> step{};
  /// If it is no key of the case, it is this part of the handling of one test.
  double Handling::*handles = nullptr;
  std::size_t test = 0;
  Role role = Role::other;
  Basis basis = Basis::own_unit;
  std::optional<Usual> usual{};

  /// The search and the errors work in coordinates, in which 1 is a large change.
  [[nodiscard]] double coordinate(double value) const {
    return step ? (value - start) / *step : std::log(value / start);
  }
  [[nodiscard]] double unbounded_value(double x) const { return step ? start + x * *step : start * std::exp(x); }
  [[nodiscard]] double value(double x) const { return std::clamp(unbounded_value(x), bounds.low, bounds.high); }
  [[nodiscard]] Range limits() const { return {coordinate(bounds.low), coordinate(bounds.high)}; }
  [[nodiscard]] bool is_at_bound(double x) const {
    return !Range{limits().low + 1e-6, limits().high - 1e-6}.contains(x);
  }
};

/// One soil, to be fitted to some tests.
struct Calibration {
  std::vector<Parameter> parameters{};
  std::vector<Replay> tests{};
  /// The specimen of a test with these values of the parameters, or nothing if they make no soil. Any thread may call
  /// it.
  std::function<std::optional<Problem>(std::size_t test, const Series& values)> model{};
  std::vector<std::size_t> steps{};  ///< Those to be fitted, counted from 0; all if there are none.
  std::size_t starts = 4;
  std::size_t iterations = 100;
  /// Numbers that the tests cannot show. Each is held at its start, and may truly lie anywhere within its bounds.
  std::vector<Parameter> assumed{};
  bool wants_intervals = true;

  [[nodiscard]] bool fits_step(std::size_t step) const {
    return steps.empty() || std::ranges::find(steps, step) != steps.end();
  }
  [[nodiscard]] std::optional<std::size_t> find(Role role) const {
    for (std::size_t j = 0; j < parameters.size(); ++j) {
      if (parameters[j].role == role) return j;
    }
    return std::nullopt;
  }
  /// Of the parameters, and then of what is assumed.
  [[nodiscard]] Series values(Series coordinates) const {
    for (std::size_t j = 0; j < parameters.size(); ++j) coordinates[j] = parameters[j].value(coordinates[j]);
    for (const Parameter& held : assumed) coordinates.push_back(held.start);
    return coordinates;
  }
  [[nodiscard]] Handling handling(std::size_t test, const Series& values) const {
    Handling result;
    for (std::size_t j = 0; j < parameters.size(); ++j) {
      if (parameters[j].handles != nullptr && parameters[j].test == test) result.*parameters[j].handles = values[j];
    }
    return result;
  }
};

}  // namespace oedo::studies
