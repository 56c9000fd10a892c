#pragma once

#include <string>
#include <string_view>

namespace oedo {

/// Where a key of this name belongs, in a sentence; empty if no table has one.
std::string advice_for_misplaced(std::string_view name);

}  // namespace oedo
