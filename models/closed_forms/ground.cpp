#include "models/closed_forms/ground.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

#include "models/constants.hpp"

namespace oedo::closed_form {

using Gauss = boost::math::quadrature::gauss<double, 20>;

double pressure_after_head_change(double depth, double time_factor) {
  double sum = depth;
  for (int n = 1; square(n * pi) * time_factor < 40; ++n)
    sum += (n % 2 == 0 ? 2 : -2) / (n * pi) * std::sin(n * pi * depth) * std::exp(-square(n * pi) * time_factor);
  return sum;
}

/// 1 - 4 / sqrt(pi T) times the integral over s > 0 of s tanh(s sqrt T) cosh(x s sqrt T) exp(-s^2 - x^2 T / 4).
double gibson_pressure(double height, double time_factor) {
  const double root = std::sqrt(time_factor);
  const double peak = height * root / 2;
  const auto integrand = [&](double s) {
    return s * std::tanh(s * root) * (std::exp(-square(s - peak)) + std::exp(-square(s + peak))) / 2;
  };
  double sum = 0;
  for (int from = 0; from < peak + 7; ++from) sum += Gauss::integrate(integrand, from, from + 1);
  return 1 - 4 * sum / std::sqrt(pi * time_factor);
}

double gibson_degree(double time_factor) {
  return 1 - 2 * Gauss::integrate([&](double height) { return gibson_pressure(height, time_factor); }, 0, 1);
}

/// The integral of 1 + e over the height of the solids, through which the stress rises evenly.
double Slurry::final_height(double height, double load) const {
  const double solids = height / (1 + void_ratio);
  const double base = load + solid_weight * solids;
  const double onset = std::clamp(std::pow(void_ratio / coefficient, 1 / exponent), load, base);
  const double on_curve = coefficient * (std::pow(base, 1 + exponent) - std::pow(onset, 1 + exponent)) / (1 + exponent);
  return solids + (void_ratio * (onset - load) + on_curve) / solid_weight;
}

}  // namespace oedo::closed_form
