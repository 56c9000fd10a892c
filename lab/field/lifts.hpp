#pragma once

#include "lab/field/record.hpp"

namespace oedo::lab {

struct FoundLift {
  double time = 0;
  double share = 0;  ///< Of the final settlement under all the lifts.
};

/// Under a constant load a plate only slows, so a lift is where it speeds up. The first is at `start`. If `last` is
/// given, it is the time of the last. Only readings up to `until` are used.
std::vector<FoundLift> find_lifts(const FieldRecord& record, double start, std::optional<double> last, double until);

}  // namespace oedo::lab
