#include "text/escape.hpp"

namespace oedo {

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0; };
    std::size_t dropped = 0;
    if (byte(0) < 0x20 || byte(0) == 0x7f) dropped = 1;
    if (byte(0) == 0xc2 && byte(1) >= 0x80 && byte(1) < 0xa0) dropped = 2;   // U+0080 to U+009F
    if (byte(0) == 0xef && byte(1) == 0xbf && byte(2) >= 0xbe) dropped = 3;  // U+FFFE and U+FFFF
    out += dropped > 0 ? ' ' : text.front();
    text.remove_prefix(dropped > 0 ? dropped : 1);
  }
  return out;
}

std::string escape_markup(std::string_view text) {
  constexpr std::string_view special = "&<>\"'";
  std::string out;
  for (const char c : printable(text))
    out += special.find(c) == std::string_view::npos ? std::string(1, c) : "&#" + std::to_string(int{c}) + ";";
  return out;
}

std::string escape_cell(std::string_view text) {
  std::string cell = printable(text);
  const std::size_t first = cell.find_first_not_of(' ');
  if (first != std::string::npos && std::string_view("=+-@").find(cell[first]) != std::string_view::npos)
    cell.insert(0, "'");
  if (cell.find_first_of(",;\"") == std::string::npos) return cell;
  // Where the semicolon is the separator, quotes inside a row do not protect what follows one.
  std::string quoted = "\"";
  for (std::size_t i = 0; i < cell.size(); ++i) {
    quoted += cell[i] == '"' ? "\"\"" : std::string(1, cell[i]);
    if (cell[i] == ';' && cell.find_first_of("=+-@", i) == cell.find_first_not_of(" \"", i + 1)) quoted += '\'';
  }
  return quoted + '"';
}

}  // namespace oedo
