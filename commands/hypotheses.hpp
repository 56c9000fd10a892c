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

/// A soil that is written for Hypothesis A has the same keys under B. Adds the settings that put each such soil under
/// B, and returns what has to be said of that.
Words put_under_b(const Case& given, Settings& settings);

/// Throws studies::Unsuitable.
std::unique_ptr<HypothesesResult> hypotheses(const HypothesesRequest& request, const Monitor& monitor = {});

}  // namespace oedo::commands
