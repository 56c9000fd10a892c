#pragma once

#include "commands/call.hpp"
#include "formats/case/case.hpp"

// From a user's words to typed values. Everything here throws InputError.
namespace oedo::commands {

using Words = std::vector<std::string>;

inline constexpr Option set_option{
    "set", "KEY=VALUE",
    "change a key of the case; may be repeated. Lists count from 1, and an empty value removes the key", true};
inline constexpr Option jobs_option{"jobs", "N", "threads to use (default: one for each core)"};

struct Arguments {
  std::vector<Input> operands{};
  std::vector<std::pair<std::string, Input>> options{};
  std::vector<std::filesystem::path> files_read{};  ///< No result may be written over these.

  [[nodiscard]] const Input* find(const Option& option) const;
  [[nodiscard]] bool has(const Option& option) const { return find(option) != nullptr; }
  [[nodiscard]] Words all(const Option& option) const;
  [[nodiscard]] std::optional<std::string> one(const Option& option) const;
  [[nodiscard]] std::optional<double> quantity(const Option& option, const Dimension& dimension,
                                               const Range& allowed) const;
  [[nodiscard]] std::optional<std::size_t> count(const Option& option, const Range& allowed) const;
  [[nodiscard]] std::optional<std::size_t> jobs() const { return count(jobs_option, {1, 1024}); }

  /// A case file, or another short text.
  Text read_text(const Input& input);
  /// The first operand, with its settings.
  Case read_case();
};

/// Whether an operand is a case, and not data.
bool is_case(const Input& input);

/// In internal units.
double read_quantity(const Option& option, const std::string& text, const Dimension& dimension, const Range& allowed);
std::size_t read_count(const Option& option, const std::string& text, const Range& allowed);
/// Values separated by commas, sorted, each once.
std::vector<double> read_quantities(const Option& option, const std::string& text, const Dimension& dimension,
                                    const Range& allowed);

}  // namespace oedo::commands
