#pragma once

#include "lab/crs.hpp"
#include "solver/problem.hpp"

namespace oedo::studies {

/// The stages that repeat a CRS log: a held load in each of these phases, and between them steady rates of the piston.
std::vector<Stage> piston_stages(const lab::Readings& readings, const std::vector<lab::Phase>& holds);

}  // namespace oedo::studies
