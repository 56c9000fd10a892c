#pragma once

#include <toml++/toml.h>

#include <string>
#include <vector>

#include "formats/text_file.hpp"

// A case file as a tree of TOML values, before any of them has a meaning.
namespace oedo {

/// Parses the text, then applies each "key=value". Throws InputError.
toml::table parse_document(const Text& text, const std::vector<std::string>& settings);

/// A value as it would be written in a case file. Text that is no TOML value is taken to be a string.
void assign(toml::table& table, std::string_view name, std::string_view value);

std::string write_value(const toml::node& node);
std::string write_document(const toml::table& document);

}  // namespace oedo
