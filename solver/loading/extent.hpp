#pragma once

#include "solver/problem.hpp"

// How far the loads of a site reach, and how heavy they become.
namespace oedo {

enum class Overlap { apart, partly, within };

/// How the base of one shape lies to that of another. Shapes that only touch are apart.
Overlap overlap_of(const Footprint& one, const Footprint& other);

/// Sets GroundPlan::heaviest_place and heaviest_load, from the greatest change since t = 0.
void find_heaviest_load(Problem& problem);

/// The greatest depth at which the stages change the stress by this share of the initial effective stress, under the
/// Fill or the heaviest load. It is infinite if they do so at the base, and zero if they do so nowhere.
double depth_of_influence(const Problem& problem, double ratio);

}  // namespace oedo
