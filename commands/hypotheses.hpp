#pragma once

#include "commands/command.hpp"
#include "studies/hypotheses.hpp"

namespace oedo::commands {

struct HypothesesRequest {
  Case input{};                   ///< With its soils as they are under Hypothesis B.
  std::vector<double> heights{};  ///< Rising.
  std::vector<double> dates{};    ///< Rising.
  std::optional<std::size_t> jobs{};
  bool own_until = false;  ///< Each hypothesis meets an `until` at its own date.
};

struct HypothesesResult final : StudyResult {
  studies::Comparison comparison{};
};

/// Throws studies::Unsuitable.
std::unique_ptr<HypothesesResult> hypotheses(const HypothesesRequest& request, const Monitor& monitor = {});

}  // namespace oedo::commands
