#pragma once

#include <vector>

#include "solver/solution.hpp"

namespace oedo::speed {

struct CvodeSettings {
  std::size_t cells = 0;     ///< On the half-height.
  double tolerance = 0;      ///< Of the local error, relative to the change that the whole step makes.
  bool extrapolate = false;  ///< Solve on half as many cells too, and apply Richardson's extrapolation.
};

/// The reference case creep-step by the method of lines and SUNDIALS CVODE: BDF, with a banded Jacobian by differences.
/// It shares no code with oedo's solver. Returns no rows if CVODE fails.
std::vector<Row> cvode_creep_step(const std::vector<double>& times, const CvodeSettings& settings);

}  // namespace oedo::speed
