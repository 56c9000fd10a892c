#pragma once

#include "studies/forecast/outlook.hpp"

namespace oedo::studies {

/// As Outlook::earliest, but for none of these plates to have more than the limit still to settle.
Bounds earliest_for_all(const std::vector<const Outlook*>& plates, double limit);

}  // namespace oedo::studies
