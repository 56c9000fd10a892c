#pragma once

#include "lab/choices.hpp"

namespace oedo::lab {

/// Makes steps that were cut from a longer test a test of their own, of the specimen as it was when they began. Any
/// other test is left as it is.
void count_from_cut(Test& test, const Choices& choices);

}  // namespace oedo::lab
