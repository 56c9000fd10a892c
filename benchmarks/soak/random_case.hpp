#pragma once

#include <cstdint>
#include <string>

namespace oedo::soak {

/// A synthetic case file, the same for a seed on every machine: stiff clay to peat, a ring to a deep deposit, with any
/// law, drainage and kind of stage. It may still ask for the impossible, such as a load that leaves no voids.
std::string random_case(std::uint64_t seed);

/// From this seed on, the laws are those with two states.
inline constexpr std::uint64_t first_gradual_seed = 100'001;

/// From this seed on, the cases are those of random_site().
inline constexpr std::uint64_t first_site_seed = 200'001;

/// From this seed on, the sites have loads in plan, and perhaps digging and boreholes.
inline constexpr std::uint64_t first_plan_seed = 600'001;

/// From these on, they are for the finite elements, at a tolerance of 1e-2.
inline constexpr std::uint64_t first_axisymmetric_seed = 1'000'001;
inline constexpr std::uint64_t first_coupled_seed = 2'000'001;

/// Those ranges come round again every ten million seeds, so that no kind runs out of fresh ones.
inline bool reaches(std::uint64_t seed, std::uint64_t first_of_kind) {
  return seed % 10'000'000 >= first_of_kind;
}

inline bool is_site_seed(std::uint64_t seed) {
  return reaches(seed, first_site_seed) && !reaches(seed, first_axisymmetric_seed);
}

}  // namespace oedo::soak
