#pragma once

#include <nlohmann/json_fwd.hpp>

#include "formats/case/case.hpp"
#include "text/wording.hpp"

namespace oedo {

using Json = nlohmann::ordered_json;

/// The keys that open the summary.json of every command.
Json summary_head(std::string_view command);

/// What a reduction needs to know of a case.
Json specimen_entry(const Case& input);

/// Rewords every string in it.
void reword_all(Json& json, const Wording& wording);

/// A number that is not finite is null.
std::string write_json(const Json& json);

}  // namespace oedo
