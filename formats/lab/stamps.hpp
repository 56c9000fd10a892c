#pragma once

#include "formats/lab/cells.hpp"

// Dates and clock times into seconds.
namespace oedo {

/// Whether it is a date whose month is a word, such as "12 Mar 2024 09:00:00".
bool is_worded_stamp(std::string_view cell);

/// Whether the column holds dates or clock times, and not plain numbers.
bool holds_stamps(const Fields& cells);

/// Seconds since the first stamp, or as they stand if they are times that begin near zero. `dates` is a column of its
/// own, or null; `order` is "dmy", "mdy" or empty. If there are dates, `origin` gets the first, in seconds since 1970.
lab::Series read_stamps(const TextColumn& column, const TextColumn* dates, RowNumbers rows, std::string_view order,
                        Notes& assumptions, double* origin = nullptr);

/// Seconds since 1970, or NaN if it is no date when read in this order.
double date_in(std::string_view text, bool month_first);

}  // namespace oedo
