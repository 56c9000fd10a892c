#pragma once

#include <cstdint>

#include "formats/case/case.hpp"
#include "studies/find.hpp"

namespace oedo {

// Each variation is "KEY=a,b,c" or "KEY=a..b[:n][:log]". These throw InputError.
studies::SweepPlan plan_grid(const std::vector<std::string>& variations);
studies::SweepPlan plan_samples(const std::vector<std::string>& variations, std::size_t count, std::uint64_t seed);
/// A CSV whose header holds keys, perhaps each with a unit in brackets or in the row below. Other columns are remarks.
studies::SweepPlan plan_table(const std::string& name, std::string_view bytes);

/// Reads "KEY=a..b[:n][:log]", or "KEY", which has no scan yet. Neither has a target. Throws InputError.
studies::Search plan_search(const std::string& text);
/// Reads such as "residual_settlement < 10 cm". Throws InputError.
studies::Target read_target(const std::string& text, const std::vector<studies::SweepColumn>& columns);
/// Gives a search with no range its scan, around the case's own value. Throws InputError.
void start_search(studies::Search& search, const Case& input);
/// Throws InputError if two of the keys are one, by a layer's name and by its number.
void refuse_repeated_keys(const std::vector<std::string>& keys, const Case& input);

/// Adds a key with no values yet. Throws InputError if it cannot be varied, or already is.
void add_key(studies::SweepPlan& plan, const std::string& key);

/// `base`, and then those of this case.
Settings variant_settings(Settings base, const studies::SweepPlan& plan, std::size_t index);

}  // namespace oedo
