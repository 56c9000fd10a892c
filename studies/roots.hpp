#pragma once

#include <functional>

namespace oedo::studies {

/// The positive x at which a rising function is zero, to 0.02 %, sought outward from the guess in steps of `factor`.
/// A NaN counts as too high. Returns NaN if there is no root within twelve steps, or only a jump to NaN.
double rising_root(const std::function<double(double)>& function, double guess, double factor);

}  // namespace oedo::studies
