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

/// For a case of which only the specimen and the soil are wanted, so that it need have no loading and no times.
inline const Settings without_loading{R"(stage=[{ stress = "hold", duration = "1 s" }])", "output={}"};

/// A case file, checked and converted.
struct Case {
  std::string title{};
  Problem problem{};
  bool is_ground = false;  ///< A site, not a specimen.
  std::vector<std::string> probe_names{};
  std::string resolved{};  ///< The case as TOML, with the settings applied and the defaults filled in.
  Notes notes{};
  KeyedNumbers numbers{};
  KeyedNumbers assumed{};                   ///< Those of them that the case marks as not measured.
  std::map<std::string, double> spreads{};  ///< That it gives for some of them.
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

struct KeyInCase {
  std::string numbered{};  ///< With a layer's number in place of its name.
  std::string value{};     ///< Without quotes. Empty if the case has none.
};

/// Looks up a key as `--set` takes it. Throws InputError if the text is not TOML.
KeyInCase look_up(const Text& text, const std::string& key);

/// What makes a specimen's soil say that its permeability is that of this specimen at the start. There are none if it
/// names a state already, or needs none. One gives the temperature, if the specimen has one.
Settings sample_settings(const Case& specimen);

/// A case that is parsed once, so that its numbers can be varied as numbers.
class CaseModel {
 public:
  /// In internal units, by the names of Case::numbers.
  using Values = std::map<std::string, double>;

  /// Throws InputError.
  CaseModel(const Text& text, const Settings& settings);

  /// The case with these in place of its own numbers. None if they are not valid. Any thread may call it.
  [[nodiscard]] std::optional<Problem> with(const Values& values) const;

 private:
  struct Document;
  std::shared_ptr<const Document> document_;
};

/// "key=value", to seven digits.
std::string setting_of(std::string_view key, double value, const Dimension& dimension = {});

Text read_case_text(const std::filesystem::path& path);

}  // namespace oedo
