#pragma once

#include "formats/case/case.hpp"
#include "solver/solution.hpp"

namespace oedo::speed {

struct CvodeSettings {
  std::size_t cells = 0;     ///< In each layer, or on the half-height of a specimen that drains at both faces.
  double tolerance = 0;      ///< Of the local error, relative to the change that doubling the stress makes.
  bool extrapolate = false;  ///< Solve on half as many cells too, and apply Richardson's extrapolation.
};

/// A case of isotache soils with the log law of permeability and an open top, by the method of lines and SUNDIALS
/// CVODE: BDF, with a banded Jacobian by differences. It shares no code with oedo's solver. Returns the rows at the
/// output times, or fewer if CVODE fails.
std::vector<Row> cvode_column(const Case& input, const CvodeSettings& settings);

}  // namespace oedo::speed
