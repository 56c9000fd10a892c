#include "formats/results/table.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "text/escape.hpp"

namespace oedo {

std::string write_csv(const Table& table, const Wording& wording) {
  std::string text;
  for (const Table::Column& column : table.columns) text += escape_cell(column.name) + ',';
  text.back() = '\n';
  std::array<char, 32>
      cell{};  // A long log has millions of cells, and to_chars is much the quickest way to write them.
  for (std::size_t row = 0; row < table.rows; ++row) {
    for (const Table::Column& column : table.columns) {
      if (column.text) {
        text += escape_cell(reword(column.text(row), wording));
      } else if (const double value = column.number(row) + 0.0; std::isfinite(value)) {
        text.append(cell.data(),
                    std::to_chars(cell.begin(), cell.end(), value, std::chars_format::general, column.digits).ptr);
      }
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

}  // namespace oedo
