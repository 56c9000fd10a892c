#pragma once

#include "io/case/case.hpp"
#include "io/case/section.hpp"

// The parts of read_case.
namespace oedo {

/// `own`, and the keys of every compression law.
KeyList soil_keys(KeyList own);

/// The laws and the initial state of a soil. The caller sets the thickness.
Layer read_soil(Section& soil, const Problem& problem);

/// Needs the rest of the problem to have been read, to tell which ends cannot be met.
void read_stages(Section& root, Case& result);

}  // namespace oedo
