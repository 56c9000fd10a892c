#pragma once

#include "studies/fit/descent.hpp"
#include "studies/fit/fit.hpp"

namespace oedo::studies {

/// Fills in the estimates and their correlations, from the slopes of the misfit about its least.
void find_uncertainty(const Misfit& misfit, const Weighting& weighting, const Point& least, const Workers& workers,
                      Fit& fit);

}  // namespace oedo::studies
