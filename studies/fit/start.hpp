#pragma once

#include <span>

#include "lab/prepare.hpp"
#include "lab/reduction.hpp"

namespace oedo::studies {

/// A soil as a test suggests it, in no law's own terms. Its slopes are in strain, for a tenfold change.
struct SoilEstimate {
  double virgin = 0;
  double swelling = 0;
  double creep = 0;
  double preconsolidation = 0;
  double vertical_permeability = 0;                 ///< At no strain.
  std::optional<double> horizontal_permeability{};  ///< If some test drains radially.
  std::optional<double> permeability_slope{};       ///< None if no test shows the permeability.
  std::vector<KeyRole> reported{};  ///< What is taken from the laboratory's own figures, for lack of time readings.
};

/// A soil to begin a search from, by the reductions of the tests.
SoilEstimate starting_soil(const std::vector<lab::Prepared>& prepared, std::span<const lab::Reduction> tests);

}  // namespace oedo::studies
