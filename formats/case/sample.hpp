#pragma once

#include "formats/case/case.hpp"

namespace oedo {

/// What makes a specimen's soil say that its permeability is that of this specimen at the start. There are none if it
/// names a state already, or needs none.
Settings sample_settings(const Case& specimen);

}  // namespace oedo
