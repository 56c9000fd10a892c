#pragma once

#include "lab/test.hpp"

// The phase relations of a specimen: its solids, its water and its voids.
namespace oedo::lab {

/// Finds the void ratio, the water content, the unit weights and the saturation that are not given from those that
/// are. Warns of data that are impossible, or that disagree.
void complete_composition(Test& test);

}  // namespace oedo::lab
