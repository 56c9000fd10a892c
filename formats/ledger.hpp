#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace oedo {

/// FNV-1a, of bytes that may come in pieces.
struct Checksum {
  void add(std::string_view bytes) {
    for (const char c : bytes) value = (value ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  }
  friend bool operator==(const Checksum&, const Checksum&) = default;

  std::uint64_t value = 0xcbf29ce484222325;
};

/// None unless it is a plain file that can be read.
std::optional<Checksum> checksum_of(const std::filesystem::path& path);

/// A hidden file in a folder of results. It tells the files that oedo wrote from those that the user made or changed.
struct Ledger {
  static constexpr const char* file_name = ".oedo-files";

  struct Entry {
    /// The file's own. Until it is in place, that of the file which it replaces comes first, since a run may be killed.
    std::vector<Checksum> checksums;
    /// The command whose next result outdates the file. If there is none, the next result of any command does.
    std::string command;

    [[nodiscard]] bool has(std::optional<Checksum> sum) const { return sum && std::ranges::count(checksums, *sum) > 0; }
  };

  /// Empty if the folder has none.
  explicit Ledger(const std::filesystem::path& folder);
  [[nodiscard]] std::string text() const;

  std::map<std::string, Entry> entries;  ///< By the name of the file.
};

}  // namespace oedo
