#pragma once

#include <string>

#include "formats/text_file.hpp"

// Changes to the text of a case, for an editor. They keep its comments and its layout, unless it is laid out so
// unusually that it must be written afresh. Each throws InputError if the text is not TOML.
namespace oedo {

/// The setting is "key=value", as for --set.
std::string with_setting(const Text& text, const std::string& setting);

/// With a copy of a table of a list, such as "stage.2", after it.
std::string with_table_repeated(const Text& text, const std::string& table);

/// With "soil", or a layer such as "layer.2", taking its soil from that file. A layer keeps what belongs to its place:
/// its thickness, its weight, and an OCR or a POP.
std::string with_soil_from(const Text& text, const std::string& table, const std::string& file);

}  // namespace oedo
