#pragma once

#include "models/vectorise.hpp"

namespace oedo {

/// The w that solves w + ln w = z, to a relative error of 1e-9. This is Lambert's W of exp(z), but it does not
/// overflow, and it has no branch or loop, so it vectorises. Below z = -200 it returns exp(-200).
inline double wright_omega(double z) {
  z = larger(z, -200);
  // A start within 2 %: a Pade approximant of W below zero, and a rational fit with the right slope far above.
  const double x = std::exp(smaller(z, 0));
  const double numerator = z < 0 ? x * (6 + 8 * x) : z * z + 3 * z + 4;
  const double denominator = z < 0 ? 6 + x * (14 + 5 * x) : z + 7;
  const double w = numerator / denominator;
  // One step of the fourth-order iteration of Fritsch, Shafer and Crowley.
  const double miss = z - w - std::log(w);
  const double q = 2 * (1 + w) * (1 + w + miss * (2.0 / 3));
  return w + w * miss * (q - miss) / ((1 + w) * (q - 2 * miss));
}

}  // namespace oedo
