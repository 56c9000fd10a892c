#pragma once

#include "formats/results/json.hpp"
#include "formats/text_file.hpp"

namespace oedo {

/// A case as a form, made from the declarations of the keys: a list of its tables, each with a field for every key that
/// it has or could have. web/page/protocol.ts gives the shape. Throws InputError if the text is not TOML.
Json case_form(const Text& text);

}  // namespace oedo
