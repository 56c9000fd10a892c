#include "models/closed_forms/radial.hpp"

#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

#include "models/constants.hpp"
#include "models/unit_cell.hpp"

namespace oedo::closed_form {
namespace {

UnitCell ideal_cell(double n) {
  return {.drain_radius = 1, .outer_radius = n};
}

/// The cylinder function of this order at a r / rw = x, in the combination that has no slope at the rim.
double cylinder(double order, double x, double at_rim) {
  return boost::math::cyl_bessel_j(order, x) * boost::math::cyl_neumann(1, at_rim) -
         boost::math::cyl_neumann(order, x) * boost::math::cyl_bessel_j(1, at_rim);
}

}  // namespace

double barron_equal_degree(double n, double time_factor) {
  return 1 - std::exp(-8 * time_factor / ideal_cell(n).mu());
}

BarronFreeStrain::BarronFreeStrain(double n) {
  const auto at_drain = [n](double a) { return cylinder(0, a, a * n); };
  // The roots tend to (m - 1/2) pi / (n - 1) from below, so each interval of that width holds one.
  const double spacing = pi / (n - 1);
  for (int m = 0; m < 100; ++m) {
    std::uintmax_t calls = 100;
    const double a = boost::math::tools::toms748_solve(at_drain, (m + 1e-6) * spacing, (m + 1) * spacing,
                                                       boost::math::tools::eps_tolerance<double>(48), calls)
                         .first;
    const double slope2 = square(cylinder(1, a, a * n));
    const double rim2 = square(2 / (pi * a));  // n^2 U0(a n)^2, by the Wronskian
    terms_.push_back({4 * slope2 / (square(a) * (square(n) - 1) * (rim2 - slope2)), 4 * square(a * n)});
  }
}

double BarronFreeStrain::degree(double time_factor) const {
  double remaining = 0;
  for (const Term& term : terms_) remaining += term.weight * std::exp(-term.decay * time_factor);
  return 1 - remaining;
}

double rim_free_degree(double time_factor) {
  double remaining = 0;
  for (int m = 1; m <= 100; ++m) {
    const double root2 = square(boost::math::cyl_bessel_j_zero(0.0, m));
    remaining += 4 / root2 * std::exp(-4 * root2 * time_factor);
  }
  return 1 - remaining;
}

double RadialCrs::alpha() const {
  return ideal_cell(n).shape(n) / 2;
}

double RadialCrs::beta() const {
  return ideal_cell(n).mu() / ideal_cell(n).shape(n);
}

double RadialCrs::pressure_ratio(double radius_over_drain) const {
  return ideal_cell(n).shape(radius_over_drain) / ideal_cell(n).shape(n);
}

}  // namespace oedo::closed_form
