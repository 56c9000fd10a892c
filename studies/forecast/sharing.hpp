#pragma once

#include <vector>

// How the plates of a site learn from each other. The standard normal coordinates of the soil at a plate are
//     z = sqrt(r) m + sqrt(1 - r) e,
// where m is common to the site, e is the plate's own, and r is the correlation between plates. What the readings of a
// plate say of its z is taken to be Gaussian, so what all the others say of it follows in closed form.
namespace oedo::studies {

/// A Gaussian belief about the first coordinates of a soil. A default one changes nothing.
struct SharedPrior {
  std::vector<double> mean{};
  std::vector<std::vector<double>> root{};  ///< The rows of a matrix L, where L L' is the covariance.

  /// mean + L u, for standard normal u.
  [[nodiscard]] std::vector<double> soil(std::vector<double> u) const;
};

/// The coordinates of each member of a plate's own posterior. It is empty if the plate has none.
using SoilSample = std::vector<std::vector<double>>;

struct Sharing {
  std::vector<SharedPrior> priors{};  ///< For each plate, from all the others.
  double correlation = 0;             ///< The r that makes the readings most likely.
};

/// Of the first `dimensions` coordinates. That of the thickness, if there is one, has a correlation of its own.
Sharing share_soils(const std::vector<SoilSample>& samples, std::size_t dimensions, std::size_t thickness);

}  // namespace oedo::studies
