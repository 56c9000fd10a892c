#pragma once

#include "report/findings.hpp"
#include "studies/hypotheses.hpp"
#include "studies/rates.hpp"

namespace oedo {

/// `base_was_sealed`: the case was given with both faces open, and `input` has only its top so.
Findings rate_findings(const Case& input, double end_stress, const studies::Laboratory& laboratory,
                       const studies::RateChoice& choice, bool base_was_sealed);
Findings hypothesis_findings(const Case& input, const studies::Comparison& comparison);

}  // namespace oedo
