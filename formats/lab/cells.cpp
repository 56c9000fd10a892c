#include "formats/lab/cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "formats/lab/words.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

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

}  // namespace

InputError bad_cell(const TextColumn& column, RowNumbers rows, std::size_t i, std::string_view what) {
  return InputError{
      fmt::format(R"(row {}: "{}" in the column "{}" {})", rows[i], field_text(column.cells[i]), column.name, what)};
}

bool is_missing(std::string_view cell) {
  if (!cell.empty() && is_digit(cell.front())) return false;
  constexpr std::array<std::string_view, 13> words{"",   "-",   "--",  "–",    "NaN",  "nan", "NAN",
                                                   "NA", "N/A", "n/a", "#N/A", "null", "NULL"};
  return std::find(words.begin(), words.end(), cell) != words.end() || is_error(cell);
}

char decimal_mark_in(const Fields& cells) {
  for (const std::string_view cell : cells) {
    if (const char mark = mark_shown_by(cell); mark != 0 && looks_numeric(cell)) return mark;
  }
  return 0;
}

char decimal_mark_among(std::span<const char> marks) {
  const bool point = std::find(marks.begin(), marks.end(), '.') != marks.end();
  const bool comma = std::find(marks.begin(), marks.end(), ',') != marks.end();
  return point == comma ? (point ? both_marks : '\0') : (point ? '.' : ',');
}

bool is_ambiguous(std::string_view cell, char mark) {
  return ((mark == 0 || mark == both_marks) && groups_thousands(cell, ',')) ||
         (mark == both_marks && groups_thousands(cell, '.'));
}

double number_in(std::string_view cell, char mark) {
  std::string plain;
  return parse_number(cell, mark == ',' ? ',' : '.', plain);
}

std::string plain_number(std::string_view cell, char mark) {
  std::string plain;
  return std::isnan(parse_number(cell, mark == ',' ? ',' : '.', plain)) ? "" : plain;
}

lab::Series read_numbers(const TextColumn& column, RowNumbers rows, char mark) {
  lab::Series values;
  values.reserve(rows.size());
  std::string plain;
  for (std::string_view cell : column.cells) {
    // Nearly every cell is just as the language writes a number.
    double as_it_is = NAN;
    const auto [end, error] = std::from_chars(cell.data(), cell.data() + (mark == '.' ? cell.size() : 0), as_it_is);
    if (error == std::errc() && end == cell.data() + cell.size() && std::abs(as_it_is) < 1e15) {
      values.push_back(as_it_is);
      continue;
    }
    if (is_ambiguous(cell, mark)) {
      throw bad_cell(
          column, rows, values.size(),
          "is ambiguous: its mark may be of thousands or decimals. Add ⟦--decimal comma⟧ or ⟦--decimal point⟧.");
    }
    const bool missing = is_missing(cell);
    const double value = missing ? NAN : parse_number(cell, mark == ',' ? ',' : '.', plain);
    if (!missing && std::isnan(value)) {
      throw bad_cell(column, rows, values.size(),
                     looks_numeric(cell) ? "is not a number as the others are written. Correct it, or empty the cell."
                                         : "is not a number. Correct it, or empty the cell to leave the reading out.");
    }
    values.push_back(value);
  }
  return values;
}

}  // namespace oedo
