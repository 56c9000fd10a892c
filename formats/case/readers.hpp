#pragma once

#include "formats/case/case.hpp"
#include "formats/case/section.hpp"

// The parts of read_case, in the order in which they are called. Each needs what those before it have read.
namespace oedo {

/// `own`, and the keys of every compression law.
KeyList soil_keys(KeyList own);

/// The compression law of a soil and the keys of its initial state. The caller sets the thickness and the weight.
Layer read_soil(Section& soil);

void read_drain(Section& root, Section& body, Problem& problem);

/// Checks the initial state of every layer, and reads its permeability, which may depend on that state.
void finish_soils(Section& body, std::vector<Section>& soils, Problem& problem);

void read_stages(Section& root, Case& result);

void read_output(Section output, Case& result);

}  // namespace oedo
