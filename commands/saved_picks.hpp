#pragma once

#include "commands/arguments.hpp"
#include "formats/lab/picks_file.hpp"
#include "lab/choices.hpp"

namespace oedo::commands {

inline constexpr Option picks_option{"picks", "FILE", "TOML with the picks and options of each test, under its name"};

/// What --picks says of each test. Everything here throws InputError.
class SavedPicks {
 public:
  explicit SavedPicks(Arguments& arguments);

  /// The choices for each of these tests, which `common` has read from `data`. A test with options of its own is read
  /// again.
  std::vector<lab::Choices> apply(const Arguments& common, const Input& data, std::vector<lab::Test>& tests);
  /// Refuses a name that no test has had.
  void finish() const;

 private:
  lab::Choices apply_to(Arguments own, const Input& data, std::size_t number, lab::Test& test) const;

  std::string file_;
  OptionsOfTests saved_;
  Words seen_;
};

}  // namespace oedo::commands
