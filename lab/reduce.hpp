#pragma once

#include "lab/choices.hpp"
#include "lab/reduction.hpp"

namespace oedo::lab {

/// All that the readings allow. A test that cannot be reduced comes back with `error` set.
Reduction reduce(Test test, const Choices& choices = {});

/// The least and the greatest preconsolidation pressure of the methods that gave one; NaN if none did.
Range yield_spread(const Curve& curve);

}  // namespace oedo::lab
