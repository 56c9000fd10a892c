#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "models/note.hpp"

namespace oedo {

struct OutputFile {
  std::string name;
  std::string content;
  bool only_replaces = false;  ///< It has nothing to say, and is written only over an earlier one.
  /// In place of `content`, for a file that may be too large to hold: hands it over in pieces.
  std::function<void(const std::function<void(std::string_view)>& take)> pieces{};
  std::string command{};  ///< As in Ledger::Entry.
};

/// A folder of results, which is changed only when every new file has been written whole.
class OutputFolder {
 public:
  /// Checks, before any work is spent, that files of these names can be written there and that none of them is one of
  /// the inputs. Throws InputError if not. Creates nothing.
  OutputFolder(std::filesystem::path folder, const std::vector<std::string>& names,
               const std::vector<std::filesystem::path>& inputs);

  /// Writes all the files under temporary names, then renames them in order. A file in their way that is not as oedo
  /// wrote it is kept under another name, and the note says so. Unchanged files that this `command` outdates are
  /// removed, unless they are inputs. Throws OutputError.
  [[nodiscard]] Note write(std::vector<OutputFile> files, std::string_view command) const;

  [[nodiscard]] const std::filesystem::path& path() const { return folder_; }

 private:
  std::filesystem::path folder_;
  std::vector<std::filesystem::path> inputs_;
};

/// Named after the input, in the current folder.
std::filesystem::path default_output_folder(const std::filesystem::path& input);

}  // namespace oedo
