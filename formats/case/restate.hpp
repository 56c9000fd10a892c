#pragma once

#include "formats/case/case.hpp"

// A case, written again as a study has changed it.
namespace oedo {

/// Puts every soil of the problem that creeps under this hypothesis, and keeps the meaning of its curve.
Settings hypothesis_settings(const Problem& problem, bool is_ground, Hypothesis hypothesis);

/// The text of `input`, with the hypotheses, the output times and the ends of the stages that `changed` has. That may
/// lack the last stages, and has no apparatus.
std::string restate_case(const Case& input, const Problem& changed);

}  // namespace oedo
