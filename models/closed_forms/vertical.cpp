#include "models/closed_forms/vertical.hpp"

#include <cmath>

#include "models/constants.hpp"

namespace oedo::closed_form {
namespace {

/// A term that has decayed by exp(-40) is below rounding.
constexpr double last_exponent = 40;

/// Before this time factor the far face has had no effect, to rounding, and the series are slow.
constexpr double half_space_time = 0.005;

/// The sum of term(M) exp(-M^2 T) over M = first, first + pi, ...
template <class Term>
double decaying_sum(double first, double time_factor, Term term) {
  double sum = 0;
  for (int m = 0; square(first + m * pi) * time_factor < last_exponent; ++m) {
    const double root = first + m * pi;
    sum += term(root) * std::exp(-square(root) * time_factor);
  }
  return sum;
}

}  // namespace

double terzaghi_degree(double time_factor) {
  if (time_factor < half_space_time) return 2 * std::sqrt(time_factor / pi);
  return 1 - decaying_sum(pi / 2, time_factor, [](double root) { return 2 / square(root); });
}

double terzaghi_pressure(double depth, double time_factor) {
  if (time_factor <= 0) return depth > 0 ? 1 : 0;
  if (time_factor < half_space_time) return std::erf(depth / (2 * std::sqrt(time_factor)));
  return decaying_sum(pi / 2, time_factor, [&](double root) { return 2 / root * std::sin(root * depth); });
}

double davis_raymond_pressure(double depth, double time_factor, double final_over_initial_stress) {
  const double ratio = final_over_initial_stress;
  return ratio * (1 - std::pow(ratio, -terzaghi_pressure(depth, time_factor))) / (ratio - 1);
}

double wissa_strain(double depth, double time_factor) {
  if (time_factor <= 0) return 0;
  return time_factor + (2 - 6 * depth + 3 * square(depth)) / 6 -
         decaying_sum(pi, time_factor, [&](double root) { return 2 * std::cos(root * depth) / square(root); });
}

}  // namespace oedo::closed_form
