#include "formats/lab/cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>

#include "models/constants.hpp"
#include "text/errors.hpp"

namespace oedo {
namespace {

constexpr std::size_t npos = std::string_view::npos;

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

InputError bad_cell(const TextColumn& column, RowNumbers rows, std::size_t i, std::string_view what) {
  return InputError{
      fmt::format(R"(row {}: "{}" in the column "{}" {})", rows[i], field_text(column.cells[i]), column.name, what)};
}

/// Whether each `mark` in the whole part has three digits after it and a sensible number before.
bool groups_thousands(std::string_view whole, char mark) {
  whole.remove_prefix(std::min(whole.find_first_not_of("+-"), whole.size()));
  const std::size_t first = whole.find(mark);
  if (first == npos || first < 1 || first > 3 || whole[0] == '0' || (whole.size() - first) % 4 != 0) return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if (i >= first && (i - first) % 4 == 0 ? whole[i] != mark : !is_digit(whole[i])) return false;
  }
  return true;
}

char mark_shown_by(std::string_view cell) {
  const std::size_t last = cell.find_last_of(".,");
  if (last == npos) return 0;
  const char mark = cell[last];
  if (cell.find(mark) != last) return groups_thousands(cell, mark) ? (mark == '.' ? ',' : '.') : '\0';
  return groups_thousands(cell, mark) ? '\0' : mark;
}

/// NaN if it is no number.
double parse_number(std::string_view cell, char mark, std::string& plain) {
  if (cell.starts_with('\'') || cell.starts_with('+')) cell.remove_prefix(1);
  plain.clear();
  for (std::size_t i = 0; i < cell.size(); ++i) {
    // A typographic minus, and the spaces and apostrophes that group thousands.
    const std::string_view rest = cell.substr(i);
    const std::size_t length =
        rest.starts_with("−") || rest.starts_with("\u202f") ? 3 : (rest.starts_with("\u00a0") ? 2 : 1);
    plain += rest.starts_with("−") ? '-' : (length > 1 || cell[i] == '\'' ? ' ' : cell[i]);
    i += length - 1;
  }
  const std::size_t point = std::min(plain.find(mark), plain.size());
  for (const char group : {' ', mark == '.' ? ',' : '.'}) {
    if (groups_thousands(std::string_view(plain).substr(0, point), group)) std::erase(plain, group);
  }
  if (mark == ',' && plain.find('.') != npos) return NAN;
  std::replace(plain.begin(), plain.end(), mark, '.');
  double value = NAN;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  return error == std::errc() && end == plain.data() + plain.size() && std::abs(value) < 1e15 ? value : NAN;
}

struct Stamp {
  std::array<int, 3> date{};
  char date_mark = 0;  ///< Zero if there is no date.
  double seconds = 0;
  bool on_a_clock = false;  ///< It can only be a time of day.
};

/// Takes digits from the front; -1 if there are none, or too many.
int take_integer(std::string_view& text) {
  int value = -1;
  if (text.empty() || !is_digit(text[0])) return -1;
  text.remove_prefix(
      static_cast<std::size_t>(std::from_chars(text.data(), text.data() + text.size(), value).ptr - text.data()));
  return value > 99999 ? -1 : value;
}

bool take(std::string_view& text, std::string_view any_of) {
  const bool there = !text.empty() && any_of.find(text[0]) != npos;
  if (there) text.remove_prefix(1);
  return there;
}

std::optional<Stamp> parse_stamp(std::string_view text) {
  Stamp stamp;
  const std::size_t mark = text.find_first_not_of("0123456789");
  if (mark != npos && text[mark] != ':') {
    stamp.date_mark = text[mark];
    for (std::size_t i = 0; i < 3; ++i) {
      stamp.date[i] = take_integer(text);
      if (stamp.date[i] < 0 || (i < 2 && !take(text, "-/."))) return std::nullopt;
    }
    while (take(text, " T,")) continue;
    if (text.empty()) return stamp;
  }
  int hours = take_integer(text);
  const int minutes = take(text, ":") ? take_integer(text) : -1;
  const bool has_seconds = take(text, ":");
  double seconds = has_seconds ? take_integer(text) : 0;
  // Alone, 1:30 might be minutes and seconds.
  if (hours < 0 || minutes < 0 || minutes > 59 || seconds < 0 || seconds > 60 || (!has_seconds && stamp.date_mark == 0))
    return std::nullopt;
  for (double place = take(text, ".,") ? 0.1 : 0; place > 0 && !text.empty() && is_digit(text[0]); place /= 10) {
    seconds += place * (text[0] - '0');
    text.remove_prefix(1);
  }
  take(text, " Z");
  if (text == "AM" || text == "PM" || text == "am" || text == "pm") {
    hours = hours % 12 + (text[0] == 'P' || text[0] == 'p' ? 12 : 0);
    stamp.on_a_clock = true;
  } else if (const int east = text.starts_with('-') ? -1 : 1; take(text, "+-")) {
    const int offset = take_integer(text);
    const int zone = take(text, ":") ? 60 * offset + take_integer(text)
                                     : (offset >= 100 ? offset / 100 * 60 + offset % 100 : 60 * offset);
    if (offset < 0 || !text.empty()) return std::nullopt;
    seconds -= east * zone * minute;
  } else if (!text.empty()) {
    return std::nullopt;
  }
  stamp.seconds = hours * hour + minutes * minute + seconds;
  return stamp;
}

/// NaN if there is no such day.
double seconds_of(const Stamp& stamp, bool month_first) {
  if (stamp.date_mark == 0) return stamp.seconds;
  auto [d, m, y] = stamp.date;
  if (d > 31) {
    std::swap(d, y);
  } else if (month_first) {
    std::swap(d, m);
  }
  if (m > 12 || d > 31 || y > 9999) return NAN;
  const std::chrono::year_month_day date{std::chrono::year(y < 100 ? 2000 + y : y), std::chrono::month(m),
                                         std::chrono::day(d)};
  return date.ok() ? static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) * day + stamp.seconds
                   : NAN;
}

/// Elapsed seconds for one reading of the dates; empty if some date does not exist in it.
lab::Series elapsed(const std::vector<std::optional<Stamp>>& stamps, bool month_first, std::size_t& bad) {
  lab::Series times;
  double origin = NAN;
  for (const std::optional<Stamp>& stamp : stamps) {
    const double time = stamp ? seconds_of(*stamp, month_first) : NAN;
    if (stamp && std::isnan(time)) {
      bad = times.size();
      return {};
    }
    if (std::isnan(origin)) origin = time;
    times.push_back(time - origin);
  }
  return times;
}

lab::Series without_dates(const std::vector<std::optional<Stamp>>& stamps, const Stamp& first,
                          std::vector<std::string>& assumptions) {
  const bool clock = first.on_a_clock || first.seconds > 10 * minute;
  if (clock) assumptions.emplace_back("The times are those of a clock, with under a day between readings.");
  lab::Series times;
  double added = clock ? -first.seconds : 0;
  double last = 0;
  for (const std::optional<Stamp>& stamp : stamps) {
    // A small step back is not midnight but a fault, and is left to be found.
    if (stamp && clock && stamp->seconds < last - hour) added += day;
    if (stamp) last = stamp->seconds;
    times.push_back(stamp ? stamp->seconds + added : NAN);
  }
  return times;
}

}  // namespace

bool is_missing(std::string_view cell) {
  constexpr std::array<std::string_view, 13> words{"",   "-",   "--",  "–",    "NaN",  "nan", "NAN",
                                                   "NA", "N/A", "n/a", "#N/A", "null", "NULL"};
  return std::find(words.begin(), words.end(), cell) != words.end();
}

char decimal_mark_in(const Fields& cells) {
  for (const std::string_view cell : cells) {
    if (const char mark = mark_shown_by(cell); mark != 0 && looks_numeric(cell)) return mark;
  }
  return 0;
}

lab::Series read_numbers(const TextColumn& column, RowNumbers rows, char mark) {
  lab::Series values;
  values.reserve(rows.size());
  std::string plain;
  for (std::string_view cell : column.cells) {
    if (mark == 0 && groups_thousands(cell, ',')) {
      throw bad_cell(
          column, rows, values.size(),
          "is ambiguous: the comma may mark thousands or decimals. Add ⟦--decimal comma⟧ or ⟦--decimal point⟧.");
    }
    const bool missing = is_missing(cell);
    const double value = missing ? NAN : parse_number(cell, mark == 0 ? '.' : mark, plain);
    if (!missing && std::isnan(value)) {
      throw bad_cell(column, rows, values.size(),
                     looks_numeric(cell) ? "is not a number as the others are written. Correct it, or empty the cell."
                                         : "is not a number. Correct it, or empty the cell to leave the reading out.");
    }
    values.push_back(value);
  }
  return values;
}

bool holds_stamps(const Fields& cells) {
  const auto first = std::find_if_not(cells.begin(), cells.end(), is_missing);
  return first != cells.end() && (first->find(':') != npos || parse_stamp(*first));
}

lab::Series read_stamps(const TextColumn& column, const TextColumn* dates, RowNumbers rows, std::string_view order,
                        std::vector<std::string>& assumptions) {
  std::vector<std::optional<Stamp>> stamps;
  std::optional<Stamp> first;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const bool missing = is_missing(column.cells[i]) || (dates != nullptr && is_missing(dates->cells[i]));
    const std::string joined = dates != nullptr ? fmt::format("{} {}", dates->cells[i], column.cells[i]) : "";
    const std::optional<Stamp>& stamp =
        stamps.emplace_back(missing ? std::nullopt : parse_stamp(dates != nullptr ? joined : column.cells[i]));
    if (!first) first = stamp;
    if (!missing && (!stamp || (stamp->date_mark == 0) != (first->date_mark == 0))) {
      throw bad_cell(column, rows, i,
                     "is not a time that oedo can be sure of. Write it as 2024-01-31 13:45:00, as "
                     "hours:minutes:seconds, or as a number.");
    }
  }
  if (!first || first->date_mark == 0) return without_dates(stamps, first.value_or(Stamp{}), assumptions);

  // Nobody writes the month first with dots.
  std::size_t bad = 0;
  lab::Series day_first = order == "mdy" ? lab::Series{} : elapsed(stamps, false, bad);
  lab::Series month_first =
      order == "dmy" || (order.empty() && first->date_mark == '.') ? lab::Series{} : elapsed(stamps, true, bad);
  if (day_first.empty() && month_first.empty())
    throw bad_cell(dates != nullptr ? *dates : column, rows, bad, "is not a date in the calendar. Correct it.");
  for (std::size_t i = 0; i < day_first.size() && !month_first.empty(); ++i) {
    if (!(std::abs(day_first[i] - month_first[i]) > 0)) continue;
    throw bad_cell(
        dates != nullptr ? *dates : column, rows, i,
        fmt::format(
            R"(is an ambiguous date: the day or the month may come first. Add ⟦--column "time={}:dmy"⟧, or :mdy.)",
            column.name));
  }
  return day_first.empty() ? month_first : day_first;
}

}  // namespace oedo
