#include "report/screen.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "text/escape.hpp"

namespace oedo::report {
namespace {

std::size_t letter_count(std::string_view utf8) {
  return static_cast<std::size_t>(
      std::count_if(utf8.begin(), utf8.end(), [](unsigned char c) { return (c & 0xc0) != 0x80; }));
}

}  // namespace

void Screen::line(const Phrase& text, Line::Kind kind) {
  lines.push_back({kind, printable(reword(text.in(units_), wording_))});
}

void Screen::table(TextTable rows, std::size_t left_columns) {
  std::vector<std::size_t> widths;
  for (auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i] = reword(row[i].in(units_), wording_);
      widths[i] = std::max(widths[i], letter_count(row[i].text));
    }
  }
  for (const auto& row : rows) {
    std::string text;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - letter_count(row[i].text), ' ');
      text += "  " + (i < left_columns ? row[i].text + padding : padding + row[i].text);
    }
    line(text.substr(0, text.find_last_not_of(' ') + 1));
  }
}

void Screen::files_in(const std::string& folder, std::string_view what) {
  if (!folder.empty())
    line(fmt::format("{} in {}; open {}", what, folder, (std::filesystem::path(folder) / "report.html").string()));
}

}  // namespace oedo::report
