#pragma once

#include <functional>

#include "lab/prepare.hpp"
#include "lab/reduction.hpp"

namespace oedo::lab {

/// Judges the values by other means, and returns whether those explain the readings so well that no rule of thumb is
/// needed.
using Check = std::function<bool(const Prepared&, Reduction&)>;

/// All that the readings allow. A test that cannot be reduced comes back with `error` set.
Reduction reduce(Test test, const Choices& choices = {}, const Check& check = {});

/// Sets Cc, Cr, Ck and Calpha / Cc, from the slopes per strain and the steps or the readings as they now are. A doubt
/// that was cast on one stays.
void set_indices(Reduction& result);

/// The laboratory's own strain for a tenfold time, on the virgin line; NaN if it gave none.
double reported_creep(const Reduction& result);

/// The least and the greatest preconsolidation pressure of the methods that are not in doubt, or else of all that gave
/// one; NaN if none did. If only one load follows yield, it is no lower than the bracket.
Range yield_spread(const Curve& curve);
/// Whether that leaves out a method.
bool leaves_out_a_yield(const Curve& curve);
/// In strain, from Ck = e0 / 2.
double usual_permeability_slope(double void_ratio);

}  // namespace oedo::lab
