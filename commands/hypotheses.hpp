#pragma once

#include "commands/command.hpp"
#include "studies/hypotheses.hpp"

namespace oedo::commands {

struct HypothesesRequest {
  Case input{};
  studies::ComparisonPlan plan{};
  std::optional<std::size_t> jobs{};
};

struct HypothesesResult final : StudyResult {
  studies::Comparison comparison{};
};

/// Throws studies::Unsuitable.
std::unique_ptr<HypothesesResult> hypotheses(const HypothesesRequest& request, const Monitor& monitor = {});

}  // namespace oedo::commands
