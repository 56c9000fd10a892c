#pragma once

#include <string>
#include <string_view>

namespace oedo {

/// Replaces control characters by spaces, so that text is safe on a terminal and legal in XML.
std::string printable(std::string_view text);

/// Makes text stay text in HTML or XML, in an element or an attribute.
std::string escape_markup(std::string_view text);

/// Makes text one CSV cell that a spreadsheet will not take for a formula.
std::string escape_cell(std::string_view text);

}  // namespace oedo
