#include "formats/lab/delimited.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/lab/lab_file.hpp"
#include "formats/lab/stamps.hpp"
#include "formats/lab/words.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// The closing quote of a field that opens at `open`, or npos. A stray quote must not swallow the file.
std::size_t closing_quote(std::string_view text, std::size_t open) {
  const std::string_view near = text.substr(0, open + 32768);
  std::size_t at = near.find('"', open + 1);
  while (at != npos && at + 1 < near.size() && near[at + 1] == '"') at = near.find('"', at + 2);
  return at != npos && (at + 1 == text.size() || std::string_view(",;\t| \n").find(text[at + 1]) != npos) ? at : npos;
}

/// Whether quotes on different lines only seem to pair, as ditto marks do: then the lines are whole rows as they stand.
bool spans_rows(std::string_view text, std::size_t start, std::size_t open, std::size_t close) {
  const std::size_t end = open + text.substr(open, close - open).find('\n');
  if (end < open || start < 2) return false;
  const char separator = open > start ? text[open - 1] : text[std::min(close + 1, text.size() - 1)];
  const std::size_t above = text.rfind('\n', start - 2) + 1;
  const std::size_t last = text.rfind('\n', close) + 1;
  const std::string_view below = text.substr(last, text.find('\n', close) - last);
  const auto marks = [&](std::string_view line) { return std::count(line.begin(), line.end(), separator); };
  const auto usual = std::max<std::ptrdiff_t>(marks(text.substr(above, start - above)), 1);
  return marks(text.substr(start, end - start)) >= usual && marks(below) >= usual &&
         (looks_numeric(below.substr(0, below.find(separator))) ||
          looks_numeric(below.substr(below.rfind(separator) + 1)));
}

/// The end of the row that starts at `start`. A quoted field may hold line breaks.
std::size_t row_end(std::string_view text, std::size_t start) {
  const std::string_view line = text.substr(start, text.find('\n', start) - start);
  if (line.find('"') == npos) return start + line.size();
  bool broken = false;
  for (std::size_t at = start; at < text.size(); ++at) {
    if (text[at] == '\n') return at;
    if (text[at] != '"' || (at > start && std::string_view(",;\t|").find(text[at - 1]) == npos)) continue;
    const std::size_t close = closing_quote(text, at);
    if (close == npos || (!broken && spans_rows(text, start, at, close))) continue;
    broken = broken || text.substr(at, close - at).find('\n') != npos;
    at = close;
  }
  return text.size();
}

/// The separator that Excel's "sep=;" names, or zero.
char declared_separator(std::string_view row) {
  if (row.starts_with('"')) row.remove_prefix(1);
  const bool declares = (row.starts_with("sep=") || row.starts_with("SEP=")) && row.size() > 4 &&
                        row.find_first_not_of(" \t,;|\"", 4) == npos && row[4] != '"';
  return declares ? row[4] : '\0';
}

/// Such as "15 s" or "2 h", as the times of readings by hand are written.
bool is_duration(std::string_view field) {
  if (field.empty() || !is_digit(field.front()) || is_digit(field.back())) return false;
  const std::size_t end = field.find_first_not_of("0123456789.,");
  return end != npos && is_one_of(trim(field.substr(end)), "s|sec|secs|min|mins|h|hr|hrs|hour|hours|day|days");
}

std::string_view without_spaces(std::string_view field) {
  if (!field.empty() && is_digit(field.front()) && is_digit(field.back())) return field;
  field = trim(field);
  while (field.starts_with("\u00a0")) field = trim(field.substr(2));
  while (field.ends_with("\u00a0")) field = trim(field.substr(0, field.size() - 2));
  return field;
}

}  // namespace

bool is_error(std::string_view field) {
  if (field.empty() || is_digit(field.front())) return false;
  if (field.starts_with("Err:")) return true;
  if (field.size() < 3 || field[0] != '#' || field.find_first_of("abcdefghijklmnopqrstuvwxyz ") != npos) return false;
  return field.back() == '!' || field.back() == '?' || field.starts_with("#N/") || field == "#NV" ||
         field.find_first_not_of('#') == npos;
}

bool is_comment(std::string_view row) {
  if (row.empty() || is_digit(row.front())) return false;
  row = trim(row);
  if (row.starts_with("\"#")) row.remove_prefix(1);
  if (!row.starts_with('#')) return row.starts_with("//");
  // A spreadsheet's error in the first cell is a reading gone wrong, and #12 is a label. Neither must vanish.
  const std::size_t end = row.find_first_of(",;|\"\t ");
  const std::string_view first = row.substr(0, end);
  const bool more_cells = end != npos && row[end] != ' ';
  if (first.size() > 1 && first.find_first_not_of("0123456789", 1) == npos) return !more_cells;
  return !is_error(first) || (first.back() == '#' && !more_cells);
}

bool looks_numeric(std::string_view field) {
  const auto is_plain = [](char c) { return is_digit(c) || c == '.' || c == ','; };
  if (!field.empty() && is_digit(field.front()) && std::all_of(field.begin(), field.end(), is_plain)) return true;
  if (is_duration(field)) return true;
  if (field.size() > 12 && field.find(':') != npos && is_worded_stamp(field)) return true;
  if (field.starts_with("−")) field.remove_prefix(3);
  if (field.starts_with('\'')) field.remove_prefix(1);
  if (field.ends_with("AM") || field.ends_with("PM") || field.ends_with("am") || field.ends_with("pm"))
    field.remove_suffix(2);
  const std::size_t digit = field.find_first_of("0123456789");
  return digit <= 2 && field.find_first_not_of("0123456789.,+-eE:/TZ' %\xc2\xa0\xe2\x80\xaf") == npos &&
         field[0] != 'e' && field[0] != 'E' && field[0] != 'T';
}

std::string field_text(std::string_view field, std::size_t longest) {
  std::string text = fmt::format("{:.{}}", field, longest);
  for (std::size_t at = text.find("\"\""); at != npos; at = text.find("\"\"", at + 1)) text.erase(at, 1);
  return text;
}

void Delimited::split(std::string_view row, char separator, Fields& fields) {
  fields.clear();
  if (separator == ' ') row = trim(row);
  for (std::size_t at = 0; at <= row.size();) {
    while (at < row.size() && (row[at] == ' ' || (separator == ' ' && row[at] == '\t'))) ++at;
    const std::size_t close = at < row.size() && row[at] == '"' ? closing_quote(row, at) : npos;
    const std::size_t from = close == npos ? at : close;
    std::size_t end = from;
    while (end < row.size() && row[end] != separator && (separator != ' ' || row[end] != '\t')) ++end;
    fields.push_back(without_spaces(close == npos ? row.substr(at, end - at) : row.substr(at + 1, close - at - 1)));
    if (fields.size() > most_lab_columns)
      throw InputError(fmt::format("has more than {} columns. Is it the right file?", most_lab_columns));
    at = end + 1;
  }
}

Delimited::Delimited(std::string_view text, std::size_t first_row, char separator) {
  std::size_t number = first_row;
  rows.reserve(std::min(static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')), most_lab_rows) + 1);
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view row = text.substr(at, row_end(text, at) - at);
    if (const char declared = rows.empty() ? declared_separator(row) : '\0') {
      separator = declared;
    } else if (row.find_first_not_of(" \t,;|\"") != npos) {
      rows.push_back({row, number});
    }
    if (rows.size() > most_lab_rows)
      throw InputError(fmt::format("has more than {} rows. Thin or split it.", most_lab_rows));
    number += 1 + (row.find('\n') == npos ? 0 : static_cast<std::size_t>(std::count(row.begin(), row.end(), '\n')));
    at += row.size() + 1;
  }
  if (separator != 0) {
    separator_ = separator;
  } else {
    find_separator();
  }
}

void Delimited::find_separator() {
  double best = 0;
  Fields fields;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    double score = 0;
    for (std::size_t i = 0; i < rows.size(); i += 1 + rows.size() / 400) {
      split(rows[i].text.substr(0, most_lab_columns - 1), separator, fields);
      // A space between two numbers shows that this is not the separator, unless it is that of a date and a time.
      const auto numbers = std::count_if(fields.begin(), fields.end(), [](std::string_view field) {
        return looks_numeric(field) &&
               (field.find(' ') == npos || field.find(':') != npos || field.ends_with('%') || is_duration(field));
      });
      const auto filled =
          std::count_if(fields.begin(), fields.end(), [](std::string_view field) { return !field.empty(); });
      if (numbers >= 2) score += static_cast<double>(numbers) / static_cast<double>(filled);
    }
    // The earlier ones are preferred, since commas and spaces also stand inside fields.
    if (score > 1.5 * best) separator_ = separator;
    if (separator_ == separator) best = score;
  }
}

Fields Delimited::split_header(std::string_view row, std::size_t columns) const {
  // The mark of a comment is no part of a name, but the empty cells before it keep their places.
  const std::size_t first = row.find_first_not_of(separator_ == '\t' ? " " : " \t");
  const bool marked = first != npos && row[first] == '#';
  Fields words;
  split(marked ? row.substr(first + 1) : row, words);
  if (separator_ == ' ' && marked && words.size() + 1 == columns) words.insert(words.begin(), "#");
  if (separator_ != ' ' || words.size() <= columns) return words;
  // Names end at wide gaps, or else at their units.
  for (const bool by_gaps : {true, false}) {
    Fields names;
    for (const std::string_view word : words) {
      const bool goes_on = !names.empty() && (by_gaps ? word.data() - names.back().end() <= 1 && word.data()[-1] == ' '
                                                      : !names.back().ends_with(')') && !names.back().ends_with(']'));
      if (goes_on) {
        names.back() = {names.back().data(), static_cast<std::size_t>(word.end() - names.back().begin())};
      } else {
        names.push_back(word);
      }
    }
    if (marked && names.size() + 1 == columns) names.insert(names.begin(), "#");
    if (names.size() == columns) return names;
  }
  return {};
}

}  // namespace oedo
