#pragma once

#include "commands/command.hpp"
#include "studies/rates.hpp"

namespace oedo::commands {

struct RateRequest {
  Case input{};
  std::optional<double> end_stress{};  ///< By default, the greatest that the stages name.
  studies::Laboratory laboratory{};
  bool base_was_sealed = false;  ///< The case as it was given drained at both faces.
  std::optional<std::size_t> jobs{};
  std::optional<Case> coupled{};  ///< The case on that engine, if the recommendation is to be checked there.
};

struct RateResult final : StudyResult {
  studies::RateChoice choice{};
};

/// Throws InputError or studies::Unsuitable.
std::unique_ptr<RateResult> select_rate(const RateRequest& request, const Monitor& monitor = {});

}  // namespace oedo::commands
