#pragma once

#include "formats/case/case.hpp"
#include "solver/solution.hpp"

namespace oedo {

/// A case with its solution.
struct Run {
  Case input;
  Solution solution;
  std::vector<std::string> warnings{};  ///< The case's own, and those about the solution.
  std::string failure{};                ///< In words, if the solution has one.
};

}  // namespace oedo
