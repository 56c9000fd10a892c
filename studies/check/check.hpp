#pragma once

#include "lab/reduce.hpp"
#include "studies/workers.hpp"

namespace oedo::studies {

/// As lab::reduce(), but the test is also replayed in the solver, on a soil that is fitted to it. That shows which
/// construction suits each step, and which values their construction gets wrong on a test like this.
lab::Reduction reduce_and_check(lab::Test test, const lab::Choices& choices, const Workers& workers);

}  // namespace oedo::studies
