#pragma once

#include <cstdint>

#include "solver/problem.hpp"
#include "solver/solution.hpp"

namespace oedo::soak {

/// Each case is compared with a run at this share of its tolerance.
inline constexpr double tighter = 0.1;

struct Trial {
  enum class Outcome {
    finished,
    stopped_physically,
    failed_numerically,
    refused,
    out_of_time,
    unchecked,
    no_tighter,  ///< The tighter run differs, but is the rougher, and warned that it missed even the looser tolerance.
    warned_of_face,      ///< The tighter run broke down, as this one warned that the soil would at a face.
    tighter_run_stopped  ///< And this one gave no such warning.
  };
  Outcome outcome = Outcome::finished;
  std::optional<Failure::Cause> cause{};
  double error_over_tolerance = 0;  ///< Of a finished case.
  double doubt_over_tolerance = 0;  ///< The tighter run's own estimate of its error.
  double water_balance_error = 0;
  bool warned = false;  ///< The solver itself said that it had missed the tolerance.
  std::size_t cells = 0;
  Effort effort{};

  [[nodiscard]] bool is_sound() const {
    return outcome != Outcome::failed_numerically && outcome != Outcome::out_of_time &&
           outcome != Outcome::tighter_run_stopped && (error_over_tolerance <= 5 || warned) &&
           water_balance_error <= 1e-6;
  }
};

/// Each solve is given `seconds`; a case is unchecked if only its tighter run needs more.
/// A stop counts as physical only if the tighter run stops too. A value that is not finite is a numerical failure.
/// The error of a site takes in the settlements of its layers and of its further verticals.
Trial try_problem(const Problem& problem, bool is_site, double seconds = 1e6);

/// The same for the random case of a seed. Only a site or a case for finite elements may be refused by the reader.
/// With a `hypothesis`, every soil that creeps is put under it, except on the coupled engine.
Trial run_trial(std::uint64_t seed, double seconds = 1e6, std::optional<Hypothesis> hypothesis = std::nullopt);

}  // namespace oedo::soak
