#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/text_file.hpp"

namespace oedo {

/// Options, as their names and values, by the name of the test that they are for.
using OptionsOfTests = std::map<std::string, std::vector<std::pair<std::string, std::string>>>;

/// From TOML with a table for each test. A list repeats its option. Throws InputError.
OptionsOfTests read_picks_file(const Text& text);

}  // namespace oedo
