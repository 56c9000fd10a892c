#pragma once

#include <span>
#include <string_view>

namespace oedo {

/// A file that was built into the program.
struct EmbeddedFile {
  std::string_view name;
  std::string_view content;
};

/// The files of input/.
std::span<const EmbeddedFile> example_files();

}  // namespace oedo
