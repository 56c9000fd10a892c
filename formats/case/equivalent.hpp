#pragma once

#include <string>

#include "studies/forecast/works.hpp"

namespace oedo {

/// A case for a plate of which only the lifts are known: one layer of an ordinary soft soil, with drains, thick enough
/// to give `settlement` and quick enough to show in `duration`. All its values are assumed.
std::string equivalent_ground(const std::string& title, const std::vector<studies::DatedLift>& lifts, double settlement,
                              double duration);

}  // namespace oedo
