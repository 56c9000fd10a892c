#pragma once

#include <optional>

#include "lab/fitting.hpp"

// What a surveyor books of a plate: the level of its rod, the rod's length, and the level of the fill. NaN is no value.
namespace oedo::lab {

double first_known(Numbers values);

/// The length at each survey, from a column that may be filled only when it changes. Extensions are added up, unless
/// the column has done so.
Series rod_lengths(Numbers booked, bool are_extensions);

/// Whether the level rises when the rod is made longer, and so is that of its top. Nothing if the rod never changes.
std::optional<bool> rises_with_rod(Numbers levels, Numbers lengths);

/// The level of the fill less that of the plate, which was first at `plate_level`.
Series fill_thicknesses(Numbers times, Numbers fill_levels, Numbers settlements, double plate_level);

}  // namespace oedo::lab
