#pragma once

#include "lab/field/record.hpp"
#include "solver/problem.hpp"

// The loading of a site against the calendar. Every stage here has a duration, and no other end.
namespace oedo::studies {

/// The fill is brought to `thickness` from `time`, over `ramp`.
struct DatedLift {
  double time = 0;
  double thickness = 0;
  double ramp = 0;
};

/// The few changes that a column of readings comes to, within a tolerance. The first is at time zero.
std::vector<DatedLift> changes_in(const std::vector<double>& times, const std::vector<double>& values,
                                  double tolerance);
/// The same for a column of surveyed thicknesses.
std::vector<DatedLift> lifts_of(const lab::FieldRecord& record);

/// Lifts that would give a plate's readings, on ground of which nothing is known. See lab::find_lifts().
std::vector<DatedLift> lifts_from_readings(const lab::FieldRecord& record, double start, std::optional<double> last,
                                           double until);

/// Cuts the stages short at a time, or draws the last one out to it.
void end_at(std::vector<Stage>& stages, double time);

/// Puts a lift in place of whatever was to come from its time on. It is of the last material that was placed.
void add_lift(std::vector<Stage>& stages, const DatedLift& lift);

/// A stage that changes the load.
struct LoadChange {
  std::size_t stage = 0;
  double begin = 0;
  double end = 0;  ///< Of its ramp.
  bool lowers = false;
  bool stops_pumps = false;
  bool takes_load_off = false;  ///< Other than the vacuum.
};

/// `fills` are the thicknesses at the ends of the stages.
std::vector<LoadChange> load_changes(const Problem& problem, const std::vector<double>& fills);

}  // namespace oedo::studies
