#pragma once

#include <cstdint>
#include <span>

#include "lab/test.hpp"
#include "text/errors.hpp"

// Cells, and the numbers in them. Errors are InputErrors that begin with the row.
namespace oedo {

/// A view of one cell. In delimited text every cell is text. A workbook says what each of its cells is.
class Cell {
 public:
  enum class Type : std::uint8_t {
    text,
    number,
    percent,   ///< Its value is a fraction.
    date,      ///< Its value is in seconds since 1970.
    duration,  ///< Or a time of day. Its value is in seconds.
    formula    ///< With no stored value.
  };

  Cell() = default;
  /// The text of a cell that has a value is the shortest that gives that value exactly.
  Cell(std::string_view text, Type type = Type::text)
      : data_(text.data()), size_(static_cast<std::uint32_t>(text.size())), type_(type) {}
  Cell(const std::string& text) : Cell(std::string_view(text)) {}
  Cell(const char* text) : Cell(std::string_view(text)) {}

  [[nodiscard]] std::string_view text() const { return {data_, size_}; }
  [[nodiscard]] Type type() const { return type_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] bool is_text() const { return type_ == Type::text; }
  [[nodiscard]] bool is_time() const { return type_ == Type::date || type_ == Type::duration; }
  friend bool operator==(Cell a, Cell b) { return a.text() == b.text(); }

 private:
  // A long log has tens of millions of cells, so each is no larger than a string_view.
  const char* data_ = "";
  std::uint32_t size_ = 0;
  Type type_ = Type::text;
};
using CellList = std::vector<Cell>;

/// An empty cell past the end.
inline Cell cell_at(const CellList& cells, std::size_t i) {
  return i < cells.size() ? cells[i] : Cell();
}

struct NamedCells {
  std::string name{};
  CellList cells{};
};

using RowNumbers = std::span<const std::size_t>;

/// `what` ends a sentence that begins with the row, the cell and its column.
InputError bad_cell(const NamedCells& column, RowNumbers rows, std::size_t i, std::string_view what);
/// Throws if a formula has no stored value.
void require_values(const NamedCells& column, RowNumbers rows);

/// As its user sees it: a date in figures, doubled quotes made single, and cut to a sensible length.
std::string field_text(Cell cell, std::size_t longest = 120);

/// What a spreadsheet shows for a formula that failed, in any language, such as #DIV/0! or #NV.
bool is_error(Cell cell);
/// Empty, an error, or one of the ways in which programs write that there is no value.
bool is_missing(Cell cell);
/// Whether it is a number, a date or a time, or has the look of one.
bool looks_numeric(Cell cell);
bool has_digit(Cell cell);

/// '.' or ',' if some text shows which is the decimal mark, and else zero.
char decimal_mark_in(const CellList& cells);
/// For a column that does not show its own: the mark that the others show, zero if none does, or `both_marks`.
char decimal_mark_among(std::span<const char> marks);
inline constexpr char both_marks = '?';

/// Whether it is text such as 1,234 or 1.234, and `mark` does not settle what that means.
bool is_ambiguous(Cell cell, char mark);

/// NaN if it is no number. `mark` applies only to text.
double number_in(Cell cell, char mark = '.');
/// The same digits with a decimal point and no mark of thousands. Empty if it is no number.
std::string plain_number(std::string_view text, char mark);

/// A missing cell is NaN. With no `mark`, a number such as 1,234 is refused as ambiguous.
lab::Series read_numbers(const NamedCells& column, RowNumbers rows, char mark);

}  // namespace oedo
