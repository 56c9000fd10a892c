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
  Notes needs{};
  Note stress_doubt{};  ///< Why every stress may be out by one factor, if it may.
  // Where the first step began, if it was cut from a longer test and has no reading at time zero.
  double start_strain = 0;
  double start_displacement = 0;
};

/// The median of its later half, by when the load has settled.
double step_stress(const Readings& readings, const StepSpan& span);

/// Whether the first point of a curve has already settled, and so is the end of a step.
inline bool starts_with_a_step(const Readings& curve) {
  return curve.strain.front() != 0 && curve.stress.front() > 0;
}

/// Works out what kind of test it is and what its columns mean, and notes each assumption. Throws BadReadings.
Prepared prepare(Test given, const Choices& choices);

/// Makes steps that were cut from a longer test a test of their own, of the specimen as it was when they began. Any
/// other test is left as it is.
void count_from_cut(Test& test, const Choices& choices);

}  // namespace oedo::lab
