#pragma once

#include <cstdint>
#include <random>
#include <vector>

namespace oedo::studies {

/// One coordinate of a Latin hypercube: a fraction in each of `count` equal parts of 0 to 1, in shuffled order.
/// It is the same with every standard library.
std::vector<double> stratified(std::size_t count, std::mt19937_64& random);

/// Interpolated between the ordered values; NaN if there are none.
double percentile(std::vector<double> values, double percent);

}  // namespace oedo::studies
