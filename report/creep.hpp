#pragma once

#include "formats/results/json.hpp"
#include "models/note.hpp"

// Which hypothesis of creep a result is of, and how the soils' curves were read.
namespace oedo {

/// Notes for each way in which a soil is read; none if no soil creeps. A curve that `is_fitted` has been read
/// rightly, and needs no caution.
Notes creep_notes(const Problem& problem, bool is_fitted = false);

/// The same for a study that uses both hypotheses.
Notes comparison_notes(const Problem& problem);

/// `hypothesis`, and in `creep` an entry for each layer that creeps.
Json creep_summary(const Problem& problem);

}  // namespace oedo
