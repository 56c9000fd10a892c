#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace oedo {

struct OutputFile {
  std::string name;
  std::string content;
};

/// A folder of results, which is changed only when every new file has been written whole.
class OutputFolder {
 public:
  /// Checks, before any work is spent, that files of these names can be written there and that none of them is one of
  /// the inputs. Throws InputError if not. Creates nothing.
  OutputFolder(std::filesystem::path folder, const std::vector<std::string>& names,
               const std::vector<std::filesystem::path>& inputs);

  /// Writes all the files under temporary names, then renames them in order. Throws OutputError.
  void write(const std::vector<OutputFile>& files) const;

  [[nodiscard]] const std::filesystem::path& path() const { return folder_; }

 private:
  std::filesystem::path folder_;
};

/// Named after the input, in the current folder.
std::filesystem::path default_output_folder(const std::filesystem::path& input);

}  // namespace oedo
