#include "cli/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/escape.hpp"

namespace oedo::cli {
namespace {

std::size_t letter_count(std::string_view utf8) {
  return static_cast<std::size_t>(
      std::count_if(utf8.begin(), utf8.end(), [](unsigned char c) { return (c & 0xc0) != 0x80; }));
}

void print_message(std::string_view kind, std::string_view text) {
  std::fflush(stdout);
  std::fputs(fmt::format("{}: {}\n", kind, printable(text)).c_str(), stderr);
}

}  // namespace

void print_table(const std::vector<std::vector<std::string>>& rows, std::size_t left_columns) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], letter_count(row[i]));
  }
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - letter_count(row[i]), ' ');
      line += "  " + (i < left_columns ? row[i] + padding : padding + row[i]);
    }
    fmt::print("{}\n", printable(line.substr(0, line.find_last_not_of(' ') + 1)));
  }
}

void print_warning(std::string_view text) {
  print_message("warning", text);
}

void print_error(std::string_view text) {
  print_message("error", text);
}

}  // namespace oedo::cli
