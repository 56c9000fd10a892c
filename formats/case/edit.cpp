#include "formats/case/edit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/case/document.hpp"
#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using Path = std::vector<std::string>;

/// Whether it stands under a header of its own, or is a list of such.
bool has_header(const toml::node& node) {
  const toml::array* list = node.as_array();
  const toml::table* table = list != nullptr && !list->empty() ? list->front().as_table() : node.as_table();
  return table != nullptr && !table->is_inline();
}

const toml::node* child(const toml::node* node, const std::string& word) {
  if (node == nullptr) return nullptr;
  if (const toml::table* table = node->as_table()) return table->get(word);
  const toml::array* list = node->as_array();
  return list != nullptr ? list->get(std::strtoul(word.c_str(), nullptr, 10) - 1) : nullptr;
}

const toml::table& table_at(const toml::table& document, const std::string& path) {
  const toml::node* node = &document;
  for (const std::string& word : split(path, '.')) node = child(node, word);
  if (node == nullptr || !node->is_table()) throw InputError(fmt::format("the case has no table {}.", path));
  return *node->as_table();
}

/// The last line of a value, or of the values of a table. With `whole`, those of its subtables count too.
// NOLINTNEXTLINE(misc-no-recursion): the parser limits the depth.
std::size_t last_line(const toml::node& node, bool whole) {
  if (!has_header(node) || !node.is_table()) return node.source().end.line;
  std::size_t last = node.source().begin.line;
  for (const auto& [name, value] : *node.as_table()) {
    if (whole || !has_header(value)) last = std::max(last, last_line(value, whole));
  }
  return last;
}

/// Lines and columns count from 1, and columns count code points.
std::size_t offset_of(std::string_view text, std::size_t line, std::size_t column = 1) {
  std::size_t at = 0;
  for (; line > 1 && at < text.size(); ++at) line -= text[at] == '\n' ? 1 : 0;
  for (; column > 1 && at < text.size(); --column) {
    for (++at; at < text.size() && (static_cast<unsigned char>(text[at]) & 0xc0) == 0x80;) ++at;
  }
  return at;
}

std::string spliced(std::string text, std::size_t from, std::size_t to, std::string_view with) {
  return text.replace(from, to - from, with);
}

/// Rewrites the one assignment, or removes the one table, in which the two documents differ.
std::string patched(const std::string& text, const toml::table& before, const toml::table& after, const Path& path) {
  const toml::node* holder = &before;
  const toml::node* wanted = child(&after, path.front());
  std::size_t depth = 0;
  for (; depth + 1 < path.size(); ++depth) {
    const toml::node* next = child(holder, path[depth]);
    if (next == nullptr || !has_header(*next)) break;
    holder = next;
    wanted = child(wanted, path[depth + 1]);
  }
  const std::string& name = path[depth];
  const toml::node* old = child(holder, name);
  if (old != nullptr && (wanted == nullptr || has_header(*old))) {
    return spliced(text, offset_of(text, old->source().begin.line), offset_of(text, last_line(*old, true) + 1), "");
  }
  if (wanted == nullptr) return text;
  if (old != nullptr) {
    const toml::source_region& at = old->source();
    return spliced(text, offset_of(text, at.begin.line, at.begin.column), offset_of(text, at.end.line, at.end.column),
                   write_value(*wanted));
  }
  if (depth == 0 && wanted->is_table()) return text + write_document(toml::table{{name, *wanted->as_table()}});
  const std::size_t at = depth == 0 ? 0 : offset_of(text, last_line(*holder, false) + 1);
  return spliced(text, at, at, fmt::format("{} = {}\n", name, write_value(*wanted)));
}

/// The patched text, if that says what is wanted.
std::string checked(std::string patch, const toml::table& wanted) {
  try {
    if (parse_document({.content = patch}, {}) == wanted) return patch;
  } catch (const InputError&) {
    // Then it is written afresh.
  }
  return write_document(wanted);
}

Text with_line_end(Text text) {
  if (!text.content.empty() && !text.content.ends_with('\n')) text.content += '\n';
  return text;
}

}  // namespace

std::string with_setting(const Text& text, const std::string& setting) {
  const Text whole = with_line_end(text);
  const toml::table wanted = parse_document(whole, {setting});
  const Path path = split(trim(std::string_view(setting).substr(0, setting.find('='))), '.');
  return checked(patched(whole.content, parse_document(whole, {}), wanted, path), wanted);
}

std::string with_table_repeated(const Text& text, const std::string& table) {
  const Text whole = with_line_end(text);
  toml::table document = parse_document(whole, {});
  const toml::table& original = table_at(document, table);
  const Path path = split(table, '.');
  toml::array* list = document[path.front()].as_array();
  if (list == nullptr || path.size() != 2) throw InputError(fmt::format("{} is not one of a list.", table));
  const std::size_t from = offset_of(whole.content, original.source().begin.line);
  const std::size_t to = offset_of(whole.content, last_line(original, true) + 1);
  std::string patch = spliced(whole.content, to, to, "\n" + whole.content.substr(from, to - from));
  list->insert(list->cbegin() + std::stol(path.back()), toml::table(original));
  return checked(std::move(patch), document);
}

std::string with_soil_from(const Text& text, const std::string& table, const std::string& file) {
  const toml::table document = parse_document(text, {});
  const toml::table& soil = table_at(document, table);
  Text edited = text;
  for (const Key* key : soil_keys(key::of_soil)) {
    const bool is_of_place = table != key::soil.name && (key->name == key::ocr.name || key->name == key::pop.name);
    if (!is_of_place && soil.contains(key->name) && table_at(parse_document(edited, {}), table).contains(key->name))
      edited.content = with_setting(edited, fmt::format("{}.{}=", table, key->name));
  }
  return with_setting(edited, fmt::format("{}.{}={}", table, key::from.name, write_value(toml::value(file))));
}

}  // namespace oedo
