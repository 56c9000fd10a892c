#pragma once

#include <cstdint>
#include <string>

namespace oedo::soak {

/// A synthetic site, the same for a seed on every machine: soft layers and sand beds, under fill, changing water or
/// their own weight. A few ask for the impossible, such as a head that lifts the ground, and are refused.
std::string random_site(std::uint64_t seed);

}  // namespace oedo::soak
