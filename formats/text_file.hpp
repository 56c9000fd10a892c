#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "models/note.hpp"

namespace oedo {

/// Text as UTF-8, with LF line ends and no byte-order mark.
struct Text {
  std::string name{};  ///< What messages call it.
  std::string content{};
  Note assumption{};      ///< Names its encoding, if that is not a form of Unicode.
  bool has_lines = true;  ///< False for text that a program made of its user's values, whose lines would mean nothing.
};

/// Throws InputError if the file cannot be read or is larger than `limit` bytes.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit);

/// What is not UTF-8 already is converted from the encoding that the detector finds. Throws InputError if it is not
/// text.
Text decode_text(std::string name, std::string_view bytes);

/// Whether decode_text would change nothing, so that a long file need not be copied.
bool is_decoded(std::string_view bytes);

bool is_utf8(std::string_view bytes);

/// The name of a file without its folder. It need not be UTF-8, but all that it is written into must be.
std::string shown_name(const std::filesystem::path& path);

}  // namespace oedo
