#pragma once

#include "commands/command.hpp"
#include "studies/forecast/forecast.hpp"

namespace oedo::commands {

struct ForecastRequest {
  Text text{};  ///< The user's case, or an equivalent ground.
  Settings settings{};
  studies::ForecastPlan plan{};
  studies::Prior::Spreads stated{};
  studies::Prior::Spreads fitted{};
  std::optional<std::size_t> jobs{};
};

struct ForecastResult final : StudyResult {
  studies::Forecast forecast{};
};

/// Throws studies::Unsuitable.
std::unique_ptr<ForecastResult> forecast(const ForecastRequest& request, const Monitor& monitor = {});

}  // namespace oedo::commands
