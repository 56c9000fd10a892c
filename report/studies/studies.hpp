#pragma once

#include "report/findings.hpp"
#include "studies/hypotheses.hpp"
#include "studies/rates.hpp"
#include "studies/sweep.hpp"

namespace oedo {

Findings rate_findings(const Case& input, double end_stress, double resolution, const studies::RateChoice& choice);
Findings hypothesis_findings(const Case& input, const studies::Comparison& comparison);
Findings sweep_findings(const Case& input, const studies::SweepPlan& plan, const std::vector<double>& times,
                        const std::vector<studies::SweepRow>& rows);

}  // namespace oedo
