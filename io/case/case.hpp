#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "io/text_file.hpp"
#include "solver/problem.hpp"

namespace oedo {

/// A number that a case gave or took by default, in internal units.
struct CaseNumber {
  const Key* key = nullptr;
  double value = 0;
};

/// A case file, checked and converted.
struct Case {
  std::string title{};
  Problem problem{};
  bool is_ground = false;  ///< A site, not a specimen.
  std::vector<std::string> probe_names{};
  std::string resolved{};  ///< The case as TOML, with the settings applied and the defaults filled in.
  std::vector<std::string> warnings{};
  std::map<std::string, CaseNumber> numbers{};  ///< By the names that --set takes.
  /// For each stage, the place and text of its `until`, to begin a message with.
  std::vector<std::string> end_conditions{};
};

/// Each setting is "key=value". Throws InputError.
Case read_case(const Text& text, const std::vector<std::string>& settings = {});

Text read_case_text(const std::filesystem::path& path);

}  // namespace oedo
