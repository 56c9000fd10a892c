#pragma once

#include "commands/command.hpp"
#include "studies/rates.hpp"

namespace oedo::commands {

struct RateRequest {
  Case input{};
  std::optional<double> end_stress{};  ///< By default, the greatest that the stages name.
  double resolution = 0.1;             ///< Of the pore-pressure transducer.
  std::optional<std::size_t> jobs{};
};

struct RateResult final : StudyResult {
  studies::RateChoice choice{};
};

/// Throws InputError or studies::Unsuitable.
std::unique_ptr<RateResult> select_rate(const RateRequest& request, const Monitor& monitor = {});

}  // namespace oedo::commands
