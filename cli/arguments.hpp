#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/commands.hpp"
#include "models/key.hpp"

namespace oedo::cli {

struct Option {
  std::string_view name;        ///< "output,o" for --output and -o.
  std::string_view value_name;  ///< Empty for a switch.
  std::string_view help;
  bool repeats = false;
};

inline constexpr Option output_option{"output,o", "DIR",
                                      "folder for the results (default: named after the input, in the current folder)"};
inline constexpr Option set_option{
    "set", "KEY=VALUE",
    "change a key of the case; may be repeated. Lists count from 1, and an empty value removes the key", true};

/// How a command is called.
struct Usage {
  std::string_view command;
  std::string_view operands;  ///< Such as "CASE".
  std::size_t fewest_operands = 0;
  std::size_t most_operands = 0;
  std::string_view description;
  std::vector<Option> options;
  std::string_view examples;
};

struct Arguments {
  Words operands;
  std::vector<std::pair<std::string, std::string>> options;

  [[nodiscard]] Words all(const Option& option) const;
  [[nodiscard]] std::optional<std::string> one(const Option& option) const;
};

/// An option's value in internal units. Throws InputError.
double read_quantity(const Option& option, const std::string& text, const Dimension& dimension, const Range& allowed);

/// Prints the help and returns nothing if it was asked for. Throws InputError.
std::optional<Arguments> parse_arguments(const Usage& usage, const Words& words);

}  // namespace oedo::cli
