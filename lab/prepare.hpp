#pragma once

#include "lab/choices.hpp"

namespace oedo::lab {

/// The readings first to last of one load step.
struct StepSpan {
  std::size_t first = 0;
  std::size_t last = 0;
  double start_time = 0;  ///< When its load went on.
};

/// A test with stress, a settlement that grows from zero, strain and excess pressure, as far as it can have them.
struct Prepared {
  Test test;
  Kind kind = Kind::curve;
  std::vector<StepSpan> steps{};
  std::vector<std::string> needs{};
};

/// Works out what kind of test it is and what its columns mean, and notes each assumption. Throws BadReadings.
Prepared prepare(Test test, const Choices& choices);

}  // namespace oedo::lab
