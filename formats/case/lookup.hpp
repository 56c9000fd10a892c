#pragma once

#include <string>

#include "formats/text_file.hpp"

namespace oedo {

struct KeyInCase {
  std::string numbered{};  ///< With a layer's number in place of its name.
  std::string value{};     ///< Without quotes. Empty if the case has none.
};

/// Looks up a key as `--set` takes it. Throws InputError if the text is not TOML.
KeyInCase look_up(const Text& text, const std::string& key);

}  // namespace oedo
