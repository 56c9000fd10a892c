#pragma once

#include <map>
#include <string>

#include "studies/forecast/works.hpp"

namespace oedo {

/// A case for a plate of which only the lifts are known: one layer of an ordinary soft soil, with drains, thick enough
/// to give `settlement`. All its values are assumed.
std::string equivalent_ground(const std::string& title, const std::vector<studies::DatedLift>& lifts, double settlement,
                              double water_table);

/// The standard deviations of the logarithms of its numbers, over all soft ground. They are assumed.
std::map<std::string, double> equivalent_spreads();

}  // namespace oedo
