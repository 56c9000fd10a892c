#pragma once

#include <cstdint>

#include "formats/case/case.hpp"
#include "studies/sweep.hpp"

namespace oedo {

// Each variation is "KEY=a,b,c" or "KEY=a..b[:n][:log]". These throw InputError.
studies::SweepPlan plan_grid(const std::vector<std::string>& variations);
studies::SweepPlan plan_samples(const std::vector<std::string>& variations, std::size_t count, std::uint64_t seed);
/// A CSV whose header holds keys, perhaps each with a unit in brackets or in the row below. Other columns are remarks.
studies::SweepPlan plan_table(const Text& text);

/// Adds a key with no values yet. Throws InputError if it cannot be varied, or already is.
void add_key(studies::SweepPlan& plan, const std::string& key);

/// `base`, and then those of this case.
Settings variant_settings(Settings base, const studies::SweepPlan& plan, std::size_t index);

}  // namespace oedo
