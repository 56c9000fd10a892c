#pragma once

#include <span>

#include "formats/lab/delimited.hpp"
#include "lab/test.hpp"

// Columns of text into numbers. Errors are InputErrors that begin with the row.
namespace oedo {

struct TextColumn {
  std::string name{};
  Fields cells{};
};

using RowNumbers = std::span<const std::size_t>;

/// Empty, or one of the ways in which programs write that there is no value.
bool is_missing(std::string_view cell);

/// '.' or ',' if some cell shows which is the decimal mark, and else zero.
char decimal_mark_in(const Fields& cells);

/// A missing cell is NaN. With no `mark`, a number such as 1,234 is refused as ambiguous.
lab::Series read_numbers(const TextColumn& column, RowNumbers rows, char mark);

/// Whether the column holds dates or clock times, and not plain numbers.
bool holds_stamps(const Fields& cells);

/// Seconds since the first stamp, or as they stand if they are times that begin near zero. `dates` is a column of its
/// own, or null; `order` is "dmy", "mdy" or empty.
lab::Series read_stamps(const TextColumn& column, const TextColumn* dates, RowNumbers rows, std::string_view order,
                        std::vector<std::string>& assumptions);

}  // namespace oedo
