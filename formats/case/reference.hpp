#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace oedo {

/// The reference page of the case file, in Markdown, made from the declarations of the keys.
std::string case_reference();

/// The tables in which a key of this name may stand, such as "[drain]".
std::vector<std::string> tables_with_key(std::string_view name);

/// Where a key of this name belongs, in a sentence; empty if no table has one.
std::string advice_for_misplaced(std::string_view name);

}  // namespace oedo
