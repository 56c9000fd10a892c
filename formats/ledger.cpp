#include "formats/ledger.hpp"

#include <fmt/core.h>

#include <cstdint>
#include <optional>

#include "formats/text_file.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// The checksum is FNV-1a.
std::string entry_of(std::string_view name, std::string_view content) {
  std::uint64_t sum = 0xcbf29ce484222325;
  for (const char c : content) sum = (sum ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return fmt::format("{:016x} {}", sum, name);
}

std::optional<std::string> content_of(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
  try {
    return read_bytes(path, std::size_t{1} << 30);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

OutputFile ledger_of(const std::vector<OutputFile>& files) {
  OutputFile ledger{std::string(ledger_name), ""};
  for (const OutputFile& file : files) ledger.content += entry_of(file.name, file.content) + "\n";
  return ledger;
}

std::set<std::string> unchanged_files(const std::filesystem::path& folder) {
  std::set<std::string> names;
  for (const std::string& entry : split(content_of(folder / ledger_name).value_or(""), '\n')) {
    const std::string name = entry.substr(entry.find(' ') + 1);
    if (name.find('/') != std::string::npos) continue;
    if (const auto content = content_of(folder / name); content && entry_of(name, *content) == entry)
      names.insert(name);
  }
  return names;
}

}  // namespace oedo
