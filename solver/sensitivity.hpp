#pragma once

#include "solver/solve.hpp"

// Further, rough solves that put a run in perspective.
namespace oedo {

/// The problem on the column engine, with no probes, further verticals or residual settlement.
Problem centre_line(Problem problem);

/// The settlement [m] that creep alone would give over the time of this solution, if no load were added.
/// Zero if no soil creeps before it is loaded, or if a stage controls something other than the load.
double unloaded_creep(const Problem& problem, const Solution& solution);

/// The most that the settlement changes if the stress of the surface layer is doubled; zero if there is no surface
/// layer.
double surface_layer_effect(const Problem& problem, const Solution& solution);

}  // namespace oedo
