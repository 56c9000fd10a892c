#pragma once

#include <cstdio>
#include <string_view>

namespace oedo::cli {

/// What the command line says of a command, besides its options.
struct Help {
  std::string_view command;
  std::string_view description;
  std::string_view examples;
};

const Help& help_for(std::string_view command);

void print_commands(std::FILE* stream);

}  // namespace oedo::cli
