#include "python/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace oedo::python {
namespace {

/// What stands before the first separator, and what follows it.
std::pair<std::string_view, std::string_view> cut(std::string_view text, char separator) {
  const std::size_t at = std::min(text.find(separator), text.size());
  return {text.substr(0, at), text.substr(std::min(at + 1, text.size()))};
}

std::string identifier(std::string_view name) {
  std::string text(name);
  std::replace(text.begin(), text.end(), '-', '_');
  return text;
}

std::string literal(std::string_view value) {
  if (value.empty()) return "None";
  const std::string text(value);
  char* end = nullptr;
  std::strtod(text.c_str(), &end);
  const bool bare = *end == 0 || value == "N" || value.front() == '[' || value.front() == '"';
  return bare ? text : '"' + text + '"';
}

}  // namespace

std::string python_words(std::string_view words) {
  if (words == "-o") return "output=";
  if (words == "--free none") return "free=[]";
  auto [first, rest] = cut(words, ' ');
  if (first == "oedo") {
    const auto [command, operand] = cut(rest, ' ');
    if (operand == "--help") return fmt::format("help(oedo.{})", identifier(command));
    return fmt::format("oedo.{}({})", identifier(command), operand.empty() ? "" : literal(operand));
  }
  const std::string name = identifier(first.substr(2));
  if (rest.empty()) return name + "=";
  if (rest.size() > 2 && rest.front() == '"' && rest.back() == '"') rest = rest.substr(1, rest.size() - 2);
  constexpr std::array<std::string_view, 7> dictionaries{"set", "column", "pick", "bound", "vary", "lift", "spread"};
  if (std::count(dictionaries.begin(), dictionaries.end(), name) == 0 || rest.find('=') == std::string_view::npos)
    return name + "=" + literal(rest);
  const auto [key, value] = cut(rest, '=');
  return fmt::format(R"({}={{"{}": {}}})", name, key, literal(value));
}

}  // namespace oedo::python
