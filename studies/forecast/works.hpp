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

/// The few lifts that a column of surveyed thicknesses comes to. The first is at time zero.
std::vector<DatedLift> lifts_of(const lab::FieldRecord& record);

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
};

/// `fills` are the thicknesses at the ends of the stages.
std::vector<LoadChange> load_changes(const Problem& problem, const std::vector<double>& fills);

}  // namespace oedo::studies
