#pragma once

#include "report/findings.hpp"
#include "studies/forecast/outlook.hpp"

namespace oedo {

/// `input` is the user's case, or the equivalent ground at its posterior medians.
Findings forecast_findings(const Case& input, const studies::Forecast& forecast);

}  // namespace oedo
