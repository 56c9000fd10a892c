#pragma once

#include "lab/test.hpp"

namespace oedo {

/// Makes one record of steps that were written apart, each of which has times and the same columns. Its time runs
/// on, its steps are numbered, and its movement adds up, whether or not each step began again from zero.
void join_steps(std::vector<lab::Readings> steps, lab::Test& test);

}  // namespace oedo
