#pragma once

#include "lab/reduction.hpp"

// A specimen beside the stress that it bore in the ground.
namespace oedo::lab {

/// The median of the methods that yield_spread() takes. It is in doubt if they all are.
Found typical_yield(const Curve& curve);

/// On first loading. NaN beyond the greatest stress of the test.
double strain_under(const Curve& curve, double stress);

/// The quality is after Lunne, Berre and Strandvik (1997), whose borders were made for marine clays of OCR 1 to 4.
InSitu compare_with_ground(const Reduction& test, double effective_stress);

}  // namespace oedo::lab
