#pragma once

#include "formats/case/case.hpp"
#include "solver/solution.hpp"
#include "studies/overlay.hpp"

namespace oedo {

/// A case with its solution.
struct Run {
  Case input;
  Solution solution;
  std::vector<std::string> warnings{};        ///< The case's own, and those about the solution.
  std::string failure{};                      ///< In words, if the solution has one.
  std::optional<studies::Overlay> overlay{};  ///< If it was given readings.
};

}  // namespace oedo
