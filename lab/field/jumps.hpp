#pragma once

#include "lab/field/record.hpp"

namespace oedo::lab {

/// Removes from each plate the jumps that no ground makes, as when a rod is extended or knocked, and leaves out single
/// outliers of any gauge. Each gets a warning in the record. The readings up to `until` are judged only by each other,
/// and later ones apart from them. `load_changes` are the times at which the load began to change.
void repair_jumps(FieldRecord& record, const std::vector<double>& load_changes, double until);

}  // namespace oedo::lab
