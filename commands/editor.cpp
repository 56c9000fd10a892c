#include "commands/editor.hpp"

#include <fmt/format.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "commands/command.hpp"
#include "formats/case/edit.hpp"
#include "formats/case/form.hpp"
#include "formats/lab/roles.hpp"
#include "formats/results/zip.hpp"

namespace oedo::commands {
namespace {

Text decoded(const File& file) {
  return decode_text(file.name, file.content);
}

}  // namespace

std::string text_of_case(const std::filesystem::path& path) {
  return guarded({}, [&] { return read_case_text(path).content; });
}

std::string form_of_case(const File& file) {
  return guarded({}, [&] { return write_json(case_form(decoded(file))); });
}

std::string set_in_case(const File& file, const std::string& setting) {
  return guarded({}, [&] { return with_setting(decoded(file), setting); });
}

std::string repeat_in_case(const File& file, const std::string& table) {
  return guarded({}, [&] { return with_table_repeated(decoded(file), table); });
}

std::string inherit_in_case(const File& file, const std::string& table, const std::string& source) {
  return guarded({}, [&] { return with_soil_from(decoded(file), table, source); });
}

std::string opening_lines(const std::filesystem::path& path) try {
  std::string bytes(4096, '\0');
  bytes.resize(static_cast<std::size_t>(std::ifstream(path, std::ios::binary).read(bytes.data(), 4096).gcount()));
  // Text in UTF-8 is cut at a line, lest it end within a letter.
  if (bytes.size() == 4096 && bytes.find('\0') == std::string::npos) bytes.resize(bytes.rfind('\n') + 1);
  std::vector<std::string> lines = split(decode_text("", bytes).content, '\n');
  lines.resize(std::min<std::size_t>(lines.size(), 15));
  return fmt::format("{}", fmt::join(lines, "\n"));
} catch (const InputError&) {
  return "";
}

std::vector<std::string> column_roles() {
  return transformed(roles(), [](const Role& role) { return std::string(role.name); });
}

std::string archive_of(const std::vector<File>& files) {
  return zip_of(transformed(files, [](const File& file) { return OutputFile{file.name, file.content}; }));
}

}  // namespace oedo::commands
