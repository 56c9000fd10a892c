#pragma once

#include "studies/fit/alternatives.hpp"

namespace oedo::studies {

/// Fills in the estimates, their correlations and the rivals. An interval holds the errors at the least misfit, what
/// the assumed values could change, and the intervals of the alternatives, which must fit as well as the least.
void find_intervals(const Misfit& misfit, const Weighting& weighting, const Point& least,
                    const std::vector<Alternative>& alternatives, const Workers& workers, Fit& fit);

}  // namespace oedo::studies
