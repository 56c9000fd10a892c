#pragma once

#include <cstdint>

#include "solver/solution.hpp"

namespace oedo::soak {

struct Trial {
  enum class Outcome { finished, stopped_physically, failed_numerically };
  Outcome outcome = Outcome::finished;
  double error_over_tolerance = 0;  ///< Of a finished case, against a run with a thirtieth of the tolerance.
  double water_balance_error = 0;
  bool warned = false;  ///< The solver itself said that it had missed the tolerance.
  std::size_t cells = 0;
  Effort effort{};
};

Trial run_trial(std::uint64_t seed);

}  // namespace oedo::soak
