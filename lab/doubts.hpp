#pragma once

#include "lab/prepare.hpp"
#include "lab/reduction.hpp"

namespace oedo::lab {

/// Marks what the readings cannot support. The rules of thumb are left out if a replay has explained the readings, and
/// so has judged the values already.
void cast_doubts(const Prepared& prepared, bool is_explained, Reduction& result);

}  // namespace oedo::lab
