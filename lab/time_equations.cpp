#include <algorithm>
#include <boost/math/tools/minima.hpp>

#include "lab/fitting.hpp"
#include "lab/time_curve.hpp"
#include "models/closed_forms/vertical.hpp"

// The equations that are fitted to a whole time curve.
namespace oedo::lab {
namespace {

using Three = std::array<double, 3>;

/// That of Terzaghi's slowest term. Radial flow is given it too, so that xi and T = 2 mean the same in both.
constexpr double last_decay = pi * pi / 4;

/// movement = immediate + primary * U(T) + creep * log10(1 + xi T)
Three zeevaert_terms(Flow flow, double time_factor, double xi) {
  return {1, flow == Flow::radial ? -std::expm1(-last_decay * time_factor) : closed_form::terzaghi_degree(time_factor),
          std::log10(1 + xi * time_factor)};
}

struct Amounts {
  Three values{};
  double squares = infinity;
};

/// Least squares with the terms whose bits are set in `used`, from the normal equations.
Three solve_for(std::array<Three, 3> matrix, Three right, unsigned used) {
  for (std::size_t k = 0; k < 3; ++k) {
    if ((used >> k & 1U) != 0) continue;
    for (std::size_t j = 0; j < 3; ++j) matrix[k][j] = matrix[j][k] = j == k ? 1 : 0;
    right[k] = 0;
  }
  for (std::size_t k = 0; k < 3; ++k) {
    for (std::size_t row = 0; row < 3; ++row) {
      const double factor = row == k ? 0 : matrix[row][k] / matrix[k][k];
      for (std::size_t j = 0; j < 3; ++j) matrix[row][j] -= factor * matrix[k][j];
      right[row] -= factor * right[k];
    }
  }
  return {right[0] / matrix[0][0], right[1] / matrix[1][1], right[2] / matrix[2][2]};
}

/// For a given rate the equation is linear in its three amounts, none of which may be negative.
Amounts best_amounts(const TimeCurve& curve, Flow flow, double rate, double xi) {
  std::vector<Three> terms;
  std::array<Three, 3> matrix{};
  Three right{};
  for (std::size_t i = 0; i < curve.time.size(); ++i) {
    const Three& row = terms.emplace_back(zeevaert_terms(flow, rate * curve.time[i], xi));
    for (std::size_t j = 0; j < 3; ++j) {
      for (std::size_t k = 0; k < 3; ++k) matrix[j][k] += row[j] * row[k];
      right[j] += row[j] * curve.movement[i];
    }
  }
  Amounts best;
  for (unsigned used = 1; used < 8; ++used) {
    Amounts trial{solve_for(matrix, right, used), 0};
    const auto [a, b, c] = trial.values;
    if (!(a >= 0 && b >= 0 && c >= 0)) continue;
    for (std::size_t i = 0; i < terms.size(); ++i)
      trial.squares += square(a + b * terms[i][1] + c * terms[i][2] - curve.movement[i]);
    if (trial.squares < best.squares) best = trial;
  }
  return best;
}

/// The argument of the least value: the best of a scan, refined by Brent's method.
template <class Function>
double least_between(double low, double high, int points, Function function) {
  const double spacing = (high - low) / points;
  double best = low;
  double least = infinity;
  for (int i = 0; i <= points; ++i) {
    const double value = function(low + i * spacing);
    if (value < least) best = low + i * spacing;
    least = std::min(least, value);
  }
  std::uintmax_t calls = 60;
  return boost::math::tools::brent_find_minima(function, std::max(best - spacing, low), std::min(best + spacing, high),
                                               24, calls)
      .first;
}

/// U = (1 - u) (1 - ln(1 - u)), with u = exp(-root of the time factor)
double rajasekhar_degree(double root_factor) {
  const double gone = -std::expm1(-root_factor);
  return gone * (1 - std::log(gone));
}

}  // namespace

void zeevaert(const TimeCurve& curve, Flow flow, std::optional<double> xi, Step& step) {
  constexpr double least_time_factor = 0.3;  // At the last reading. At the first it is at most 1.
  constexpr Range xi_range{0.05, 500};
  constexpr double margin = 0.05;         // In ln(rate): an optimum so near a bound is none.
  constexpr double least_primary = 0.02;  // Of the movement.
  Method& method = step.zeevaert;
  method.sketch.data = {Sketch::Role::readings, curve.time, curve.movement};
  if (curve.time.size() < (xi ? 6U : 7U)) {
    method.rate = missing("too-few-readings-to-fit");
    return;
  }
  const Range logs{std::log(least_time_factor / curve.time.back()), std::log(1 / curve.time.front())};
  const auto rate_for = [&](double with_xi) {
    return std::exp(least_between(logs.low, logs.high, 60, [&](double log_rate) {
      return best_amounts(curve, flow, std::exp(log_rate), with_xi).squares;
    }));
  };
  if (!xi) {
    xi = std::exp(least_between(std::log(xi_range.low), std::log(xi_range.high), 12, [&](double log_xi) {
      return best_amounts(curve, flow, rate_for(std::exp(log_xi)), std::exp(log_xi)).squares;
    }));
  }
  const double rate = rate_for(*xi);
  const Amounts best = best_amounts(curve, flow, rate, *xi);
  const auto [immediate, primary, creep] = best.values;
  const double total = curve.movement.back();
  if (!Range{logs.low + margin, logs.high - margin}.contains(std::log(rate)) || !(primary > least_primary * total)) {
    method.rate = missing("fit-has-no-primary");
    return;
  }
  method.rate = {flow == Flow::radial ? last_decay * rate : rate};
  method.primary = primary;
  const Three at_end = zeevaert_terms(flow, 2, *xi);
  step.split = {*xi,
                immediate,
                primary * at_end[1],
                creep * at_end[2],
                creep * zeevaert_terms(flow, rate * curve.time.back(), *xi)[2],
                creep,
                2 / rate,
                std::sqrt(best.squares / static_cast<double>(curve.time.size())) / total};
  Sketch::Line whole{Sketch::Role::fit};
  Sketch::Line without{Sketch::Role::without_creep};
  for (int i = 0; i <= 60; ++i) {
    whole.x.push_back(curve.time.front() * std::pow(curve.time.back() / curve.time.front(), i / 60.0));
    const Three terms = zeevaert_terms(flow, rate * whole.x.back(), *xi);
    without.y.push_back(immediate + primary * terms[1]);
    whole.y.push_back(without.y.back() + creep * terms[2]);
  }
  without.x = whole.x;
  method.sketch.lines = {
      whole,
      without,
      {Sketch::Role::end_of_consolidation, {2 / rate}, {immediate + primary * at_end[1] + creep * at_end[2]}}};
}

void rajasekhar(const TimeCurve& curve, double final_movement, Step& step) {
  Method& method = step.rajasekhar;
  method.sketch.data = {Sketch::Role::readings, curve.time, curve.movement};
  Series roots;
  for (std::size_t i = 0; i + 1 < curve.time.size(); ++i) {
    const double degree = curve.movement[i] / final_movement;
    if (!Range{0, 1, true}.contains(degree)) continue;
    Range root{0, 40};
    for (int halving = 0; halving < 50; ++halving) {
      const double middle = (root.low + root.high) / 2;
      (rajasekhar_degree(middle) < degree ? root.low : root.high) = middle;
    }
    roots.push_back(root.high / std::sqrt(2 * curve.time[i]));
  }
  if (roots.size() < 3) {
    method.rate = step.fit.velocity = missing("too-few-readings-to-fit");
    return;
  }
  const auto count = static_cast<double>(roots.size());
  double mean = 0;
  double squares = 0;
  for (const double root : roots) mean += root / count;
  for (const double root : roots) squares += square(root - mean);
  method.rate = {square(mean)};
  step.fit.variation = std::sqrt(squares / (count - 1)) / mean;

  const Series predicted = transformed(
      curve.time, [&](double time) { return final_movement * rajasekhar_degree(mean * std::sqrt(2 * time)); });
  step.fit.worst_error = 0;
  for (std::size_t i = 0; i < predicted.size(); ++i) {
    if (curve.movement[i] > 0)
      step.fit.worst_error = std::max(step.fit.worst_error, std::abs(predicted[i] / curve.movement[i] - 1));
  }
  method.sketch.lines = {{Sketch::Role::predicted, curve.time, predicted}};
}

}  // namespace oedo::lab
