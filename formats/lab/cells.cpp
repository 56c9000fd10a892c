#include "formats/lab/cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "formats/lab/dates.hpp"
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

/// NaN unless the whole text is a number as C++ writes it.
double parse_plain(std::string_view text) {
  double value = NAN;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() && std::abs(value) < 1e15 ? value : NAN;
}

/// NaN if it is no number.
double parse_number(std::string_view cell, char mark, std::string& plain) {
  if (cell.starts_with('\'') || cell.starts_with('+')) cell.remove_prefix(1);
  plain.clear();
  for (std::size_t i = 0; i < cell.size(); ++i) {
    // A typographic minus, and the spaces and apostrophes that group thousands.
    const std::string_view rest = cell.substr(i);
    const bool is_minus = rest.starts_with("−") || rest.starts_with("–");
    const std::size_t length = is_minus || rest.starts_with("\u202f") ? 3 : (rest.starts_with("\u00a0") ? 2 : 1);
    plain += is_minus ? '-' : (length > 1 || cell[i] == '\'' ? ' ' : cell[i]);
    i += length - 1;
  }
  const std::size_t point = std::min(plain.find(mark), plain.size());
  for (const char group : {' ', mark == '.' ? ',' : '.'}) {
    if (groups_thousands(std::string_view(plain).substr(0, point), group)) std::erase(plain, group);
  }
  if (mark == ',' && plain.find('.') != npos) return NAN;
  std::replace(plain.begin(), plain.end(), mark, '.');
  return parse_plain(plain);
}

/// Such as "15 s" or "2 h", as the times of readings by hand are written.
bool is_duration(std::string_view field) {
  if (field.empty() || !is_digit(field.front()) || is_digit(field.back())) return false;
  const std::size_t end = field.find_first_not_of("0123456789.,");
  return end != npos && is_one_of(trim(field.substr(end)), "s|sec|secs|min|mins|h|hr|hrs|hour|hours|day|days");
}

}  // namespace

InputError bad_cell(const NamedCells& column, RowNumbers rows, std::size_t i, std::string_view what) {
  return InputError{
      fmt::format(R"(row {}: "{}" in the column "{}" {})", rows[i], field_text(column.cells[i]), column.name, what)};
}

void require_values(const NamedCells& column, RowNumbers rows) {
  const auto formula = std::ranges::find(column.cells, Cell::Type::formula, &Cell::type);
  if (formula == column.cells.end()) return;
  throw InputError(
      fmt::format(R"(row {}: the column "{}" has formulas with no stored values. Open the workbook in a spreadsheet )"
                  "program, recalculate it, and save it again.",
                  rows[static_cast<std::size_t>(formula - column.cells.begin())], column.name));
}

std::string field_text(Cell cell, std::size_t longest) {
  if (cell.type() == Cell::Type::date) return format_date(number_in(cell));
  if (cell.type() == Cell::Type::duration) return fmt::format("{} s", cell.text());
  if (cell.type() == Cell::Type::percent) return fmt::format("{:.15g}%", 100 * number_in(cell));
  std::string text = fmt::format("{:.{}}", cell.text(), longest);
  for (std::size_t at = text.find("\"\""); at != npos; at = text.find("\"\"", at + 1)) text.erase(at, 1);
  return text;
}

bool is_error(Cell cell) {
  const std::string_view field = cell.text();
  if (field.empty() || is_digit(field.front())) return false;
  if (field.starts_with("Err:")) return true;
  if (field.size() < 3 || field[0] != '#' || field.find_first_of("abcdefghijklmnopqrstuvwxyz ") != npos) return false;
  return field.back() == '!' || field.back() == '?' || field.starts_with("#N/") || field == "#NV" ||
         field.find_first_not_of('#') == npos;
}

bool is_missing(Cell cell) {
  if (!cell.empty() && is_digit(cell.text().front())) return false;
  return cell.empty() || is_one_of(cell.text(), "-|--|–|NaN|nan|NAN|NA|N/A|n/a|#N/A|null|NULL") || is_error(cell);
}

bool looks_numeric(Cell cell) {
  std::string_view field = cell.text();
  const auto is_plain = [](char c) { return is_digit(c) || c == '.' || c == ','; };
  if (!field.empty() && is_digit(field.front()) && std::all_of(field.begin(), field.end(), is_plain)) return true;
  if (!cell.is_text() || is_duration(field)) return true;
  if (field.starts_with("−") || field.starts_with("–")) field.remove_prefix(3);
  if (field.starts_with('\'')) field.remove_prefix(1);
  if (field.ends_with("AM") || field.ends_with("PM") || field.ends_with("am") || field.ends_with("pm"))
    field.remove_suffix(2);
  const std::size_t digit = field.find_first_of("0123456789");
  const bool is_figures = digit <= 2 && field.find_first_not_of("0123456789.,+-eE:/TZ' %\xc2\xa0\xe2\x80\xaf") == npos;
  return (is_figures && field.find_first_of("eET") != 0) || is_worded_date(cell.text());
}

bool has_digit(Cell cell) {
  return !cell.is_text() || std::ranges::any_of(cell.text(), is_digit);
}

char decimal_mark_in(const CellList& cells) {
  for (const Cell cell : cells) {
    if (const char mark = mark_shown_by(cell.text()); mark != 0 && cell.is_text() && looks_numeric(cell)) return mark;
  }
  return 0;
}

char decimal_mark_among(std::span<const char> marks) {
  const bool point = std::find(marks.begin(), marks.end(), '.') != marks.end();
  const bool comma = std::find(marks.begin(), marks.end(), ',') != marks.end();
  return point == comma ? (point ? both_marks : '\0') : (point ? '.' : ',');
}

bool is_ambiguous(Cell cell, char mark) {
  return cell.is_text() && (((mark == 0 || mark == both_marks) && groups_thousands(cell.text(), ',')) ||
                            (mark == both_marks && groups_thousands(cell.text(), '.')));
}

double number_in(Cell cell, char mark) {
  // Nearly every cell is just as the language writes a number.
  const double value = mark == ',' && cell.is_text() ? NAN : parse_plain(cell.text());
  if (!std::isnan(value)) return value;
  std::string plain;
  return parse_number(cell.text(), mark == ',' ? ',' : '.', plain);
}

std::string plain_number(std::string_view text, char mark) {
  std::string plain;
  return std::isnan(parse_number(text, mark == ',' ? ',' : '.', plain)) ? "" : plain;
}

lab::Series read_numbers(const NamedCells& column, RowNumbers rows, char mark) {
  // Where 906 is followed by 1.005, the point is no more likely to be decimal than a comma would be.
  const auto is_large_and_whole = [](Cell cell) {
    return cell.is_text() && cell.text().find('.') == npos && std::abs(number_in(cell)) >= 100;
  };
  if (mark == 0 && std::ranges::any_of(column.cells, is_large_and_whole)) mark = both_marks;
  lab::Series values;
  values.reserve(rows.size());
  for (const Cell cell : column.cells) {
    const auto refusal = [&](std::string_view what) { return bad_cell(column, rows, values.size(), what); };
    if (is_ambiguous(cell, mark))
      throw refusal(
          "is ambiguous: its mark may be of thousands or decimals. Add ⟦--decimal comma⟧ or ⟦--decimal point⟧.");
    if (cell.is_time() || cell.type() == Cell::Type::percent)
      throw refusal("is formatted as a date, a time or a percentage. Type it again, in a cell formatted as a number.");
    const double value = number_in(cell, mark);
    if (std::isnan(value) && !is_missing(cell)) {
      throw refusal(looks_numeric(cell) ? "is not a number as the others are written. Correct it, or empty the cell."
                                        : "is not a number. Correct it, or empty the cell to leave the reading out.");
    }
    values.push_back(value);
  }
  return values;
}

}  // namespace oedo
