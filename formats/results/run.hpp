#pragma once

#include "formats/case/case.hpp"
#include "solver/solution.hpp"
#include "studies/hand/account.hpp"
#include "studies/overlay.hpp"
#include "studies/strength.hpp"

namespace oedo {

/// A case with its solution.
struct Run {
  Case input;
  Solution solution;
  Notes notes{};  ///< Of the case, the solution and the readings.
  Note failure{};
  std::optional<studies::Overlay> overlay{};         ///< If it was given readings.
  std::optional<studies::CalculationSheet> sheet{};  ///< Of a site.
  studies::Strength strength{};
};

}  // namespace oedo
