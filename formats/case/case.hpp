#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "formats/text_file.hpp"
#include "models/note.hpp"
#include "solver/problem.hpp"

namespace oedo {

/// Each is "key=value", with the value as a case file has it.
using Settings = std::vector<std::string>;

/// A case file, checked and converted.
struct Case {
  std::string title{};
  Problem problem{};
  bool is_ground = false;  ///< A site, not a specimen.
  std::vector<std::string> probe_names{};
  std::string resolved{};  ///< The case as TOML, with the settings applied and the defaults filled in.
  Notes notes{};
  KeyedNumbers numbers{};
  std::vector<std::size_t> stage_tables{};  ///< For each stage, the [[stage]] that gave it, counted from 0.
  /// For each stage, the place and text of its `until`, to begin a message with.
  std::vector<std::string> end_conditions{};
};

/// Throws InputError.
Case read_case(const Text& text, const Settings& settings = {});
/// The same without Case::resolved, for cases that are solved by the thousand and never shown.
Case read_case_to_solve(const Text& text, const Settings& settings);

/// The other files from which it takes soils; none if it is not a case that can be read.
std::vector<std::filesystem::path> soil_files(const Text& text, const Settings& settings);

/// A case that is parsed once, so that its numbers can be varied as numbers.
class CaseModel {
 public:
  /// In internal units, by the names of Case::numbers.
  using Values = std::map<std::string, double>;

  /// Throws InputError.
  CaseModel(const Text& text, const Settings& settings);

  /// The case with these in place of its own numbers. Any thread may call it. Throws InputError.
  [[nodiscard]] Problem with(const Values& values) const;

 private:
  struct Document;
  std::shared_ptr<const Document> document_;
};

/// "key=value", to seven digits.
std::string setting_of(std::string_view key, double value, const Dimension& dimension = {});

Text read_case_text(const std::filesystem::path& path);

}  // namespace oedo
