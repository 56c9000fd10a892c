#pragma once

#include "models/note.hpp"
#include "solver/problem.hpp"
#include "solver/solution.hpp"

// What the user of a finished solve has to know.
namespace oedo::studies {

/// Why the solve stopped.
Note cause_of(const Failure& failure);
/// The same with its stage and its time, and with what else the problem shows. Empty if the solve is complete.
Note failure_note(const Problem& problem, const Solution& solution);

/// The warnings that take no further solve, and so suit each solve of a study too.
Notes solution_warnings(const Problem& problem, const Solution& solution);
/// Those, the warnings that take further rough solves, and what a run assumes.
Notes run_notes(const Problem& problem, const Solution& solution);

}  // namespace oedo::studies
