#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// What a front end asks for, in its user's words. This header and job.hpp are all that a front end includes.
namespace oedo::commands {

struct Option {
  std::string_view name;        ///< As the command line has it, without the dashes.
  std::string_view value_name;  ///< Empty for a switch.
  std::string_view help;
  bool repeats = false;
};

struct Syntax {
  std::string_view name;
  std::string_view summary;
  std::string_view operands;  ///< Such as "CASE".
  std::size_t fewest_operands = 0;
  std::size_t most_operands = 0;
  std::vector<Option> options{};
  bool has_files = true;
};

/// Of every command.
std::vector<Syntax> syntaxes();
/// Throws Error if there is no such command.
const Syntax& syntax_of(const std::string& command);
std::string_view version();

/// A word, a path, or a file that is in memory.
struct Input {
  enum class Form {
    file,     ///< The bytes of a file of any kind.
    keys,     ///< A case that the front end made of its user's values, as TOML.
    columns,  ///< A table that it made so, as CSV with a decimal point.
  };
  std::string word{};  ///< With content, this is only what messages call it.
  std::optional<std::string> content{};
  Form form = Form::file;
  std::string run_summary{};  ///< For the history of a run, its summary.json.
};

struct Call {
  std::string command{};
  std::vector<Input> operands{};
  std::vector<std::pair<std::string, Input>> options{};
  /// Gives the front end's words for those of the command line, such as "--height" or "oedo keys". Any thread may call
  /// it. An empty one keeps them.
  std::function<std::string(std::string_view words)> wording{};
};

/// How a front end follows and stops the work. Any thread may call these, and any may be empty.
struct Monitor {
  std::function<bool()> stop_asked{};
  /// Whether to call `progress` now.
  std::function<bool()> progress_is_due{};
  std::function<void(double fraction, const std::string& what)> progress{};
  std::function<void(const std::string& text)> notice{};
};

/// All that the front door throws, but for lack of memory or a fault of its own. It is in the front end's words.
struct Error : std::runtime_error {
  enum class Kind { bad_input, engine_unavailable, cannot_write, interrupted };
  Error(Kind of_kind, const std::string& message) : std::runtime_error(message), kind(of_kind) {}
  Kind kind;
};

}  // namespace oedo::commands
