#include "formats/results/table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "text/digits.hpp"
#include "text/escape.hpp"

namespace oedo {

void write_csv(const Table& table, const Wording& wording, const std::function<void(std::string_view)>& take) {
  constexpr std::size_t piece = 1 << 18;
  std::string text;
  for (const Table::Column& column : table.columns) text += escape_cell(column.name) + ',';
  text.back() = '\n';
  // A column's words mostly repeat, and so do their cells.
  std::vector<std::pair<std::string, std::string>> last(table.columns.size());
  std::size_t used = text.size();
  const auto room_for = [&](std::size_t size) {
    if (text.size() <= used + size) text.resize(2 * (used + size) + 1);
    return text.data() + used;
  };
  for (std::size_t row = 0; row < table.rows; ++row) {
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      const Table::Column& column = table.columns[i];
      char* end = room_for(longest_digits);
      if (column.text) {
        auto& [words, cell] = last[i];
        if (std::string own = column.text(row); own != words)
          cell = escape_cell(reword(words = std::move(own), wording));
        end = std::copy(cell.begin(), cell.end(), room_for(cell.size()));
      } else if (const double value = column.number(row) + 0.0; std::isfinite(value)) {
        end = write_digits(end, value, column.digits);
      }
      *end++ = ',';
      used = static_cast<std::size_t>(end - text.data());
    }
    text[used - 1] = '\n';
    if (used >= piece) take({text.data(), std::exchange(used, 0)});
  }
  take({text.data(), used});
}

std::string write_csv(const Table& table, const Wording& wording) {
  std::string text;
  write_csv(table, wording, [&](std::string_view piece) { text += piece; });
  return text;
}

}  // namespace oedo
