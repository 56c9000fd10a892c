#pragma once

#include "studies/find.hpp"

namespace oedo {

/// Reads such as "residual_settlement < 10 cm". Throws InputError.
studies::Target read_target(const std::string& text, const std::vector<studies::SweepColumn>& columns);

}  // namespace oedo
