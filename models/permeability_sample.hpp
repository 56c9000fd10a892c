#pragma once

#include "models/permeability_law.hpp"

// A permeability that was measured on a sample, in another state than the soil's own.
namespace oedo::permeability {

/// Whether the keys give the permeability in this direction at the initial void ratio, and at no stated one.
bool holds_at_start(const Parameters& parameters, bool horizontal);

/// The law as it is for a point that started at this void ratio, whatever a point's own was.
std::shared_ptr<const Law> starting_from(std::shared_ptr<const Law> law, double void_ratio);

/// The law with every permeability multiplied by this factor.
std::shared_ptr<const Law> scaled(std::shared_ptr<const Law> law, double factor);

}  // namespace oedo::permeability
