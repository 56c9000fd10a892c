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

/// The scripts and the style sheet of a report.
std::span<const EmbeddedFile> report_assets();

}  // namespace oedo
