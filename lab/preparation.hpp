#pragma once

#include "lab/prepare.hpp"

// The parts of prepare(). Each notes what it guesses in the test's assumptions, with the option that overrules it.
namespace oedo::lab {

inline std::string at_row(const Readings& readings, std::size_t i) {
  return "row " + std::to_string(readings.row[i]) + ": ";
}

/// The column that the settlement is to come from.
template <class AnyReadings>
auto& movement(AnyReadings& r) {
  for (auto* column : {&r.displacement, &r.height, &r.strain}) {
    if (!column->empty()) return *column;
  }
  return r.void_ratio;
}

// loads.cpp
std::optional<double> soil_area(const Specimen& specimen);
void find_stress(Prepared& prepared);
/// Returns whether there was one to take off, in a column or from the user, or no need of one.
bool take_off_known_back_pressure(Test& test);
/// Returns whether that changed the stress too.
bool take_off_guessed_back_pressure(Prepared& prepared);
/// Removes a pore pressure that cannot be an excess, and returns whether it did.
bool drop_stuck_pressure(Test& test);

// spans.cpp
/// Leaves out false readings, and adds up a settlement that starts again in each step.
void join_steps(Test& test, const Choices& choices);
/// Sets the kind of test, and its load steps.
void find_steps(Prepared& prepared, const Choices& choices);
void note_step_times(Prepared& prepared);
/// Whether the whole log is of a stress that dies away under a piston that stands still.
bool only_relaxes(const Test& test);

// strays.cpp
void mend_strays(Prepared& prepared);

// gauge.cpp
/// What a usual frame, of 0.05 mm/kN, would add to the strain under this stress; zero if the compliance is known.
double unknown_frame_strain(const Test& test, double stress);
/// Makes compression positive, counts it from the initial height, and gives both displacement and strain.
void find_strain(Prepared& prepared);

}  // namespace oedo::lab
