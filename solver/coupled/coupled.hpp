#pragma once

#include "solver/discretisation.hpp"
#include "solver/solve.hpp"

namespace oedo::coupled {

/// Biot's equations in r and z, on one mesh. See Module::discretise.
std::unique_ptr<Discretisation> make_coupled(const Problem& problem, const SolveOptions& options, std::size_t cells,
                                             std::size_t refinement);

}  // namespace oedo::coupled
