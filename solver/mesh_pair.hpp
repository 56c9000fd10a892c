#pragma once

#include <memory>

#include "solver/discretisation.hpp"

namespace oedo {

/// A mesh and one half as fine, stepped together. The results are the fine one's, and their difference from the coarse
/// one's, over `divisor`, is the estimate of their error.
std::unique_ptr<Discretisation> pair_meshes(const Problem& problem, std::unique_ptr<Discretisation> fine,
                                            std::unique_ptr<Discretisation> coarse, double divisor);

}  // namespace oedo
