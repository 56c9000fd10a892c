#pragma once

#include <nlohmann/json_fwd.hpp>

#include "io/results/messages.hpp"

namespace oedo {

/// The keys that open the summary.json of every command.
nlohmann::ordered_json summary_head(std::string_view command);

/// What a reduction needs to know of a case.
nlohmann::ordered_json specimen_entry(const Case& input);

/// summary.json
std::string write_summary(const Run& run);

}  // namespace oedo
