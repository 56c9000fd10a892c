#pragma once

#include <memory>

#include "solver/discretisation.hpp"
#include "solver/segment.hpp"

namespace oedo::column {

/// The column on the centre line, and one at each of the problem's offsets. No water passes between them. They share
/// their steps, and the thickness of fill that the centre line needs.
std::unique_ptr<Discretisation> make_columns(const Problem& problem, std::size_t cells, const MeshTarget& target,
                                             bool extrapolate);

}  // namespace oedo::column
