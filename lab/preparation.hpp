#pragma once

#include "lab/fitting.hpp"
#include "lab/prepare.hpp"
#include "lab/thresholds.hpp"

// The parts of prepare(). Each notes what it guesses in the test's assumptions.
namespace oedo::lab {

/// Says what was done in these rows, if there are any.
inline void note_rows(Test& test, std::string_view code, std::vector<std::size_t> rows) {
  if (!rows.empty()) test.assumptions.push_back(Note::info(code, row_facts(std::move(rows))));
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
void leave_out_overlaps(Test& test);
/// Splits the readings wherever the number of the step changes, the clock starts again or the stress jumps.
std::vector<StepSpan> split_at_loads(const Readings& readings);
/// Sets the kind of test, and its load steps.
void find_steps(Prepared& prepared, const Choices& choices);
void note_step_times(Prepared& prepared);
/// Whether the whole log is of a stress that dies away under a piston that stands still.
bool only_relaxes(const Test& test);

// resets.cpp
/// Makes the movement count on through steps in which the gauge starts again from its origin.
void add_up_restarted_steps(Test& test, const std::vector<StepSpan>& steps);
/// The same, and removes any jump back as a greater load goes on.
void undo_gauge_resets(Test& test);

void repair_outliers(Prepared& prepared);  // outliers.cpp

// gauge.cpp
/// Above zero if the values rise with the stress, and zero if nothing shows it.
double rise_with_stress(const Test& test, const Series& values);
/// What a usual frame would add to the strain under this stress; zero if the compliance is known.
double unknown_frame_strain(const Test& test, double stress);
/// Makes compression positive, counts it from the initial height, and gives both displacement and strain.
void find_strain(Prepared& prepared);

}  // namespace oedo::lab
