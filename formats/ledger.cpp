#include "formats/ledger.hpp"

#include <fmt/core.h>

#include <array>
#include <fstream>

// A line is "checksum name" or "checksum command/name".
namespace oedo {

std::optional<Checksum> checksum_of(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(std::filesystem::symlink_status(path, ignored))) return std::nullopt;
  std::ifstream file(path, std::ios::binary);
  Checksum sum;
  for (std::array<char, 1 << 14> piece{}; file.read(piece.data(), piece.size()).gcount() > 0;)
    sum.add({piece.data(), static_cast<std::size_t>(file.gcount())});
  return file.eof() ? std::optional(sum) : std::nullopt;
}

Ledger::Ledger(const std::filesystem::path& folder) {
  std::ifstream file(folder / file_name);
  Checksum sum;
  for (std::string place; std::getline(file >> std::hex >> sum.value >> std::ws, place);) {
    const std::filesystem::path path(place);
    Entry& entry = entries[path.filename().string()];
    entry.checksums.push_back(sum);
    entry.command = path.parent_path().string();
  }
}

std::string Ledger::text() const {
  std::string lines;
  for (const auto& [name, entry] : entries) {
    for (const Checksum& sum : entry.checksums)
      lines += fmt::format("{:016x} {}{}{}\n", sum.value, entry.command, entry.command.empty() ? "" : "/", name);
  }
  return lines;
}

}  // namespace oedo
