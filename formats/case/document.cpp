#include "formats/case/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <nlohmann/json.hpp>

#include "formats/case/case.hpp"
#include "models/lists.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// The remedy for the slips that people make most in TOML.
std::string_view syntax_hint(std::string_view line) {
  line = line.substr(0, line.find('#'));
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  if (has("“") || has("”") || has("„") || has("’")) return R"( Use straight quotes: "20 mm".)";
  if (has("\u00a0")) return " The line holds a no-break space; type an ordinary one.";
  if (trim(line) == "[stage]") return " Each stage begins with [[stage]].";
  if (!has("=") || has("\"")) return "";
  if (has(",") && !has("[") && !has("{")) return " Write a bare number with a decimal point, as in 0.9.";
  return R"( A word, or a number with a unit, goes in quotes, as in "20 mm"; a bare number is written as 0.9 or 1e-4.)";
}

InputError syntax_error(const Text& text, const toml::parse_error& error) {
  const std::size_t number = error.source().begin.line;
  const std::vector<std::string> lines = split(text.content, '\n');
  const std::string_view line = number >= 1 && number <= lines.size() ? trim(lines[number - 1]) : "";
  return InputError{fmt::format("{}:{}: `{:.100}` is not valid TOML ({}).{}", text.name, number, line,
                                error.description(), syntax_hint(line))};
}

/// The parser limits how deeply values nest, but follows the dots of a key until the stack runs out.
void refuse_deep_keys(const Text& text) {
  constexpr std::size_t most_dots = 1000;
  std::size_t line = 1;
  std::size_t dots = 0;
  for (const char c : text.content) {
    line += c == '\n' ? 1 : 0;
    dots = c == '\n' || c == ',' || c == '=' ? 0 : dots + (c == '.' ? 1 : 0);
    if (dots > most_dots)
      throw InputError(
          fmt::format("{}:{}: a key is nested more than {} deep. Is this a case file?", text.name, line, most_dots));
  }
}

/// Whether it is plainly no TOML value, as `finite` and `20 mm` are not. The parser would say so by throwing, which is
/// slow.
bool is_plain_words(std::string_view text) {
  if (text.empty() || text.find_first_of("\"'[{#\n") != std::string_view::npos) return false;
  const auto is_letter = [](char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; };
  const std::string_view words = trim(text);
  const std::size_t space = words.find(' ');
  if (space != std::string_view::npos) return is_letter(words[space + 1]);
  return !words.empty() && is_letter(words.front()) && words != "true" && words != "false" && words != "inf" &&
         words != "nan";
}

/// A table that holds the value as "value", with no place in any file.
toml::table parse_value(std::string_view text) {
  if (is_plain_words(text)) return toml::table{{"value", text}};
  try {
    const toml::table parsed = toml::parse(fmt::format("value = {}", text));
    if (parsed.size() == 1) return toml::table(parsed);  // A copy forgets the source.
  } catch (const toml::parse_error&) {
    // Then it is a string without its quotes.
  }
  return toml::table{{"value", text}};
}

std::string name_of(const toml::node& item) {
  return toml::node_view(item)["name"].value_or(std::string());
}

/// The item that a number or a name stands for, counted from 1; 0 if there is none. A number is never a name.
std::size_t place_in(const toml::array& array, const std::string& word) {
  std::size_t number = 0;
  const char* end = word.data() + word.size();
  if (std::from_chars(word.data(), end, number).ptr == end) return number <= array.size() ? number : 0;
  for (std::size_t i = 0; i < array.size(); ++i) {
    if (name_of(array[i]) == word) return i + 1;
  }
  return 0;
}

std::string list_hint(const toml::array& array, std::string_view parent) {
  if (parent == "stage") return " One stress of a list is stage.1.stress.2, say.";
  std::vector<std::string> names;
  for (const toml::node& item : array) {
    if (!name_of(item).empty()) names.push_back(name_of(item));
  }
  return names.empty() ? "" : fmt::format(" Or use its name: {:.200}.", either(names));
}

void apply_setting(toml::table& document, const std::string& setting) {
  const auto refusal = [&](std::string_view reason) {
    return InputError(fmt::format("⟦--set {}⟧: {}", setting, reason));
  };
  if (!is_utf8(setting)) throw InputError("⟦--set⟧: the text is not UTF-8. Write units in plain letters, as in m2.");
  const std::size_t equals = setting.find('=');
  const std::vector<std::string> path = split(trim(std::string_view(setting).substr(0, equals)), '.');
  if (equals == std::string::npos || path.size() > 8 || std::count(path.begin(), path.end(), "") > 0) {
    throw refusal("write it as key=value, such as soil.Cc=1.1.");
  }
  const std::string_view value = trim(std::string_view(setting).substr(equals + 1));

  toml::node* node = &document;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const bool last = i + 1 == path.size();
    const std::string parent = fmt::format("{}", fmt::join(path.begin(), path.begin() + static_cast<long>(i), "."));
    if (toml::table* table = node->as_table()) {
      if (!last) {
        node = &table->emplace<toml::table>(path[i]).first->second;
      } else if (!value.empty()) {
        assign(*table, path[i], value);
      } else if (table->erase(path[i]) == 0) {
        throw refusal("an empty value removes a key, but the case has no such key.");
      }
    } else if (toml::array* array = node->as_array()) {
      const std::size_t number = place_in(*array, path[i]);
      if (number == 0) {
        throw refusal(fmt::format("{0} is a list of {1}, counted from 1. Name one of {0}.1 to {0}.{1}.{2}", parent,
                                  array->size(), list_hint(*array, parent)));
      }
      const auto place = array->cbegin() + static_cast<long>(number - 1);
      if (!last) {
        node = array->get(number - 1);
      } else if (value.empty()) {
        array->erase(place);
      } else {
        array->replace(place, *parse_value(value).get("value"));
      }
    } else {
      throw refusal(fmt::format("{} is a single value, with no {} in it.", parent, path[i]));
    }
  }
}

/// The entries in the order of the file. Those that were added come last.
std::vector<std::pair<std::string_view, const toml::node*>> in_order(const toml::table& table) {
  std::vector<std::pair<std::string_view, const toml::node*>> entries;
  for (const auto& [name, node] : table) entries.emplace_back(name.str(), &node);
  const auto place = [&](std::string_view name) {
    const toml::source_position at = table.find(name)->first.source().begin;
    return std::tuple(!at, at.line, at.column);
  };
  std::stable_sort(entries.begin(), entries.end(),
                   [&](const auto& a, const auto& b) { return place(a.first) < place(b.first); });
  return entries;
}

std::vector<std::string> assignments(const toml::table& table) {
  std::vector<std::string> lines;
  for (const auto& [name, node] : in_order(table)) {
    const bool bare = std::all_of(name.begin(), name.end(), [](unsigned char c) {
      return c < 128 && (std::isalnum(c) != 0 || c == '_' || c == '-');
    });
    lines.push_back(fmt::format("{} = {}", bare ? std::string(name) : nlohmann::json(name).dump(), write_value(*node)));
  }
  return lines;
}

}  // namespace

toml::table parse_document(const Text& text, const std::vector<std::string>& settings) {
  refuse_deep_keys(text);
  toml::table document;
  try {
    document = toml::parse(text.content, text.name);
  } catch (const toml::parse_error& error) {
    throw syntax_error(text, error);
  }
  for (const std::string& setting : settings) apply_setting(document, setting);
  return document;
}

KeyInCase look_up(const Text& text, const std::string& key) {
  const toml::table document = parse_document(text, {});
  toml::node_view<const toml::node> node(document);
  std::vector<std::string> path = split(key, '.');
  for (std::string& word : path) {
    const std::size_t number = node.is_array() ? place_in(*node.as_array(), word) : 0;
    node = number > 0 ? node[number - 1] : node[word];
    if (number > 0) word = std::to_string(number);
  }
  return {fmt::format("{}", fmt::join(path, ".")),
          node.is_number() ? write_value(*node.node()) : node.value_or(std::string())};
}

void assign(toml::table& table, std::string_view name, std::string_view value) {
  table.insert_or_assign(name, *parse_value(value).get("value"));
}

std::string write_value(const toml::node& node) {
  if (const auto* text = node.as_string()) {
    // JSON's escapes are TOML's too, save that TOML also forbids a bare DEL.
    std::string value = text->get();
    std::replace(value.begin(), value.end(), '\x7f', ' ');
    return nlohmann::json(value).dump();
  }
  if (const auto* number = node.as_floating_point()) return fmt::format("{}", number->get());
  if (const auto* number = node.as_integer()) return fmt::format("{}", number->get());
  if (const auto* flag = node.as_boolean()) return fmt::format("{}", flag->get());
  if (const auto* table = node.as_table()) return fmt::format("{{ {} }}", fmt::join(assignments(*table), ", "));
  if (const auto* array = node.as_array())
    return fmt::format("[{}]", fmt::join(transformed(*array, write_value), ", "));
  return "a date or time of day";
}

std::string write_document(const toml::table& document) {
  std::string values;
  std::string tables;
  for (const auto& [name, node] : in_order(document)) {
    if (node->is_array_of_tables()) {
      for (const toml::node& item : *node->as_array()) {
        tables += fmt::format("\n[[{}]]\n{}\n", name, fmt::join(assignments(*item.as_table()), "\n"));
      }
    } else if (const toml::table* table = node->as_table()) {
      if (!table->empty()) tables += fmt::format("\n[{}]\n{}\n", name, fmt::join(assignments(*table), "\n"));
    } else {
      values += fmt::format("{} = {}\n", name, write_value(*node));
    }
  }
  return values + tables;
}

}  // namespace oedo
