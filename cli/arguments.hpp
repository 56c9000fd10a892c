#pragma once

#include "commands/call.hpp"

namespace oedo::cli {

using Words = std::vector<std::string>;

struct CommandLine {
  commands::Call call{};
  std::optional<std::string> folder{};
};

/// Takes the words after the command's name. Prints the help and returns nothing if it was asked for.
/// Throws commands::Error.
std::optional<CommandLine> parse_arguments(const commands::Syntax& syntax, const Words& words);

}  // namespace oedo::cli
