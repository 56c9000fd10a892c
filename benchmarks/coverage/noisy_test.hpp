#pragma once

#include <cstdint>

#include "studies/fit/fit.hpp"

// Do the intervals of a fit hold the truth as often as they claim?
namespace oedo::coverage {

struct Trial {
  std::string kind{};
  bool converged = false;
  std::vector<std::string> names{};
  std::vector<bool> held{};  ///< For each parameter, whether its 95 % interval holds the true value.
};

/// Simulates a test of a random soil, adds noise, and fits six parameters from a start that is off by up to a factor of
/// two. The seeds take turns between incremental and CRS tests, and between independent and drifting noise.
Trial run_trial(std::uint64_t seed);

}  // namespace oedo::coverage
