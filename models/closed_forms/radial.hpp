#pragma once

#include <vector>

// Exact solutions for flow to an ideal central drain. n is re / rw, and the time factor is ch t / (2 re)^2.
namespace oedo::closed_form {

/// Barron's mean degree of consolidation under equal strain.
double barron_equal_degree(double n, double time_factor);

/// Barron's mean degree of consolidation under free strain: a Bessel series, good for time factors above 1e-4.
class BarronFreeStrain {
 public:
  explicit BarronFreeStrain(double n);
  [[nodiscard]] double degree(double time_factor) const;

 private:
  struct Term {
    double weight;
    double decay;
  };
  std::vector<Term> terms_;
};

/// The mean degree of consolidation of a solid cylinder of diameter 2 re that drains to its rim, under free strain.
double rim_free_degree(double time_factor);

/// Carrillo's combination of the degrees of consolidation for vertical and for radial flow alone.
constexpr double carrillo_degree(double vertical, double radial) {
  return 1 - (1 - vertical) * (1 - radial);
}

/// The steady CRS test with a central drain (Seah and Juirnarongrit 2003). u_b is the pressure at the rim.
struct RadialCrs {
  double n;
  /// kh = alpha * strain rate * gamma_w re^2 / u_b
  [[nodiscard]] double alpha() const;
  /// The mean pressure over the annulus, divided by u_b.
  [[nodiscard]] double beta() const;
  /// The pressure at r / rw, divided by u_b.
  [[nodiscard]] double pressure_ratio(double radius_over_drain) const;
};

}  // namespace oedo::closed_form
