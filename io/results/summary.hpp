#pragma once

#include "io/results/messages.hpp"

namespace oedo {

/// summary.json
std::string write_summary(const Run& run);

}  // namespace oedo
