#pragma once

#include "formats/lab/cells.hpp"

// Dates and clock times. Every form of them that oedo reads is listed in dates.cpp.
namespace oedo {

/// Whether it has the look of a date with words in it, such as "12 Mar 2024 09:00:00".
bool is_worded_date(std::string_view text);

/// Whether it is a date in some order of day, month and year. Digits alone, as in 20240325, count only if `compact`.
bool is_date(Cell cell, bool compact = false);
/// Whether it has a time of day or a duration in hours and minutes, with or without a date.
bool has_clock(Cell cell);

struct DateRules {
  std::string_view order{};  ///< "dmy", "mdy" or "ymd", if the user or the heading says which.
  std::string option{};      ///< What ⟦--column⟧ takes before ":dmy", for messages.
  bool is_of_site = false;   ///< Readings may then be a year apart, and the calendar date matters too.
};

/// Seconds since 1970, or NaN where a cell is missing. Throws InputError if the order of the fields is in doubt.
lab::Series read_dates(const NamedCells& column, RowNumbers rows, const DateRules& rules, Notes& notes);

/// Seconds. With no date beside it, 1:30 might be minutes and seconds, and is refused.
lab::Series read_clock(const NamedCells& column, RowNumbers rows, bool has_dates);

/// Seconds since 1970 for the day first and for the month first. Either is NaN if it is no date in that order.
std::pair<double, double> dates_in(std::string_view text);

/// Such as "2015-11-25".
std::string format_date(double seconds_since_1970);

}  // namespace oedo
