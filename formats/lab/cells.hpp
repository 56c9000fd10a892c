#pragma once

#include <span>

#include "formats/lab/delimited.hpp"
#include "lab/test.hpp"
#include "text/errors.hpp"

// Columns of text into numbers. Errors are InputErrors that begin with the row.
namespace oedo {

struct TextColumn {
  std::string name{};
  Fields cells{};
};

using RowNumbers = std::span<const std::size_t>;

/// `what` ends a sentence that begins with the row, the cell and its column.
InputError bad_cell(const TextColumn& column, RowNumbers rows, std::size_t i, std::string_view what);

/// Empty, an error, or one of the ways in which programs write that there is no value.
bool is_missing(std::string_view cell);

/// '.' or ',' if some cell shows which is the decimal mark, and else zero.
char decimal_mark_in(const Fields& cells);

/// For a column that does not show its own: the mark that the others show, zero if none does, or `both_marks`.
char decimal_mark_among(std::span<const char> marks);
inline constexpr char both_marks = '?';

/// Whether it is such as 1,234 or 1.234, and `mark` does not settle what that means.
bool is_ambiguous(std::string_view cell, char mark);

/// NaN if it is no number.
double number_in(std::string_view cell, char mark);

/// The same digits with a decimal point and no mark of thousands. Empty if it is no number.
std::string plain_number(std::string_view cell, char mark);

/// A missing cell is NaN. With no `mark`, a number such as 1,234 is refused as ambiguous.
lab::Series read_numbers(const TextColumn& column, RowNumbers rows, char mark);

}  // namespace oedo
