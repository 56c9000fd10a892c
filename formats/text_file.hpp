#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace oedo {

/// Text as UTF-8, with LF line ends and no byte-order mark.
struct Text {
  std::string name{};  ///< What messages call it.
  std::string content{};
  std::string assumption{};  ///< What had to be assumed about its encoding, if anything.
  bool has_lines = true;  ///< False for text that a program made of its user's values, whose lines would mean nothing.
};

/// Throws InputError if the file cannot be read or is larger than `limit` bytes.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit);

/// Recognises UTF-8, UTF-16 and UTF-32, and takes anything else to be Windows-1252. Throws InputError if it is not
/// text.
Text decode_text(std::string name, std::string_view bytes);

/// The same in an encoding that iconv knows by this name, or nothing if the bytes cannot be in it.
std::optional<std::string> decode_as(std::string_view bytes, const char* encoding);

/// Whether decode_text would change nothing, so that a long file need not be copied.
bool is_decoded(std::string_view bytes);

bool is_utf8(std::string_view bytes);

/// Whether the bytes are in no form of Unicode, and do not claim to be.
bool is_in_code_page(std::string_view bytes);

/// The name of a file without its folder. It need not be UTF-8, but all that it is written into must be.
std::string shown_name(const std::filesystem::path& path);

}  // namespace oedo
