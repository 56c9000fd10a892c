#pragma once

#include "lab/field/record.hpp"

namespace oedo::lab {

/// Takes out of each plate the steps that no ground makes, as when a rod is extended or knocked, and sets aside single
/// stray readings of any gauge. Each is named in the record's warnings. Only readings up to `until` are judged, and
/// only by each other; later ones are mended apart. `load_changes` are the times at which the load began to change.
void mend_jumps(FieldRecord& record, const std::vector<double>& load_changes, double until);

}  // namespace oedo::lab
