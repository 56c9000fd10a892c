#pragma once

#include <functional>

#include "formats/case/case.hpp"
#include "formats/case/document.hpp"

// A soil that takes its values `from` another file.
namespace oedo {

/// Gives a document its meaning, and throws InputError if it has none.
using ReadDocument = std::function<Case(toml::table& document, const Text& text)>;

/// Replaces each `from` in the document of this text by the keys that it stands for. Throws InputError.
/// Returns the files that it read.
std::vector<std::filesystem::path> inherit_soils(toml::table& document, const Text& text, const ReadDocument& read);

/// What is written for a file whose path is not UTF-8.
inline constexpr std::string_view nameless_case = "case file";

}  // namespace oedo
