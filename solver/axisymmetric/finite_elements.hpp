#pragma once

#include <memory>

#include "solver/discretisation.hpp"
#include "solver/solve.hpp"

namespace oedo::axisymmetric {

/// The axisymmetric engine on one mesh, shared among the processes. All must make the same calls in the same order.
std::unique_ptr<Discretisation> make_finite_elements(const Problem& problem, const SolveOptions& options,
                                                     std::size_t cells, std::size_t refinement);

}  // namespace oedo::axisymmetric
