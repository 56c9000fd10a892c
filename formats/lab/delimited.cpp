#include "formats/lab/delimited.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/lab/lab_file.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

constexpr std::size_t npos = std::string_view::npos;

/// The closing quote of a field that opens at `open`, or npos. A stray quote must not swallow the file.
std::size_t closing_quote(std::string_view text, std::size_t open) {
  const std::string_view near = text.substr(0, open + 2000);
  std::size_t at = near.find('"', open + 1);
  while (at != npos && at + 1 < near.size() && near[at + 1] == '"') at = near.find('"', at + 2);
  return at != npos && (at + 1 == text.size() || std::string_view(",;\t| \n").find(text[at + 1]) != npos) ? at : npos;
}

/// The end of the row that starts at `start`. A quoted field may hold a line break or two.
std::size_t row_end(std::string_view text, std::size_t start) {
  for (std::size_t at = start; at < text.size(); ++at) {
    if (text[at] == '\n') return at;
    if (text[at] != '"' || (at > start && std::string_view(",;\t|").find(text[at - 1]) == npos)) continue;
    const std::size_t close = closing_quote(text, at);
    if (close != npos && std::count(text.begin() + at, text.begin() + close, '\n') <= 3) at = close;
  }
  return text.size();
}

std::string_view without_spaces(std::string_view field) {
  field = trim(field);
  while (field.starts_with("\u00a0")) field = trim(field.substr(2));
  while (field.ends_with("\u00a0")) field = trim(field.substr(0, field.size() - 2));
  return field;
}

}  // namespace

bool is_comment(std::string_view row) {
  row = trim(row);
  if (row.starts_with("\"#")) row.remove_prefix(1);
  // A spreadsheet's error in the first cell is a reading gone wrong, and must not vanish.
  const std::string_view first = row.substr(0, row.find_first_of(",;|\"\t "));
  const bool is_error =
      first == "#N/A" || (first.size() > 3 && (first.back() == '!' || first.back() == '?') &&
                          first.find_first_of("abcdefghijklmnopqrstuvwxyz") == std::string_view::npos);
  return (row.starts_with('#') && !is_error) || row.starts_with("//");
}

bool looks_numeric(std::string_view field) {
  if (field.starts_with("−")) field.remove_prefix(3);
  if (field.starts_with('\'')) field.remove_prefix(1);
  if (field.ends_with("AM") || field.ends_with("PM") || field.ends_with("am") || field.ends_with("pm"))
    field.remove_suffix(2);
  const std::size_t digit = field.find_first_of("0123456789");
  return digit <= 2 && field.find_first_not_of("0123456789.,+-eE:/TZ' %\xc2\xa0\xe2\x80\xaf") == npos &&
         field[0] != 'e' && field[0] != 'E' && field[0] != 'T';
}

std::string field_text(std::string_view field) {
  std::string text = fmt::format("{:.120}", field);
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
    const std::size_t end =
        std::min(separator == ' ' ? row.find_first_of(" \t", from) : row.find(separator, from), row.size());
    fields.push_back(without_spaces(close == npos ? row.substr(at, end - at) : row.substr(at + 1, close - at - 1)));
    if (fields.size() > most_lab_columns)
      throw InputError(fmt::format("has more than {} columns. Is it the right file?", most_lab_columns));
    at = end + 1;
  }
}

Delimited::Delimited(std::string_view text, std::size_t first_row) {
  std::size_t number = first_row;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view row = text.substr(at, row_end(text, at) - at);
    if (row.find_first_not_of(" \t,;|\"") != npos) rows.push_back({row, number});
    if (rows.size() > most_lab_rows)
      throw InputError(fmt::format("has more than {} rows. Thin or split it.", most_lab_rows));
    number += 1 + static_cast<std::size_t>(std::count(row.begin(), row.end(), '\n'));
    at += row.size() + 1;
  }

  double best = 0;
  Fields fields;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    double score = 0;
    for (std::size_t i = 0; i < rows.size(); i += 1 + rows.size() / 400) {
      split(rows[i].text.substr(0, most_lab_columns - 1), separator, fields);
      // A space between two numbers shows that this is not the separator, unless it is that of a date and a time.
      const auto numbers = std::count_if(fields.begin(), fields.end(), [](std::string_view field) {
        return looks_numeric(field) && (field.find(' ') == npos || field.find(':') != npos || field.ends_with('%'));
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
  row = trim(row).starts_with('#') ? trim(row).substr(1) : row;
  Fields words;
  split(row, words);
  if (separator_ != ' ' || words.size() <= columns) return words;
  // Names end at wide gaps, or else at their units.
  for (const bool by_gaps : {true, false}) {
    Fields names;
    for (const std::string_view word : words) {
      const bool goes_on = !names.empty() && (by_gaps ? word.data() - names.back().end() <= 1 && word.data()[-1] == ' '
                                                      : !names.back().ends_with(')') && !names.back().ends_with(']'));
      if (goes_on) {
        names.back() = {names.back().data(), word.end()};
      } else {
        names.push_back(word);
      }
    }
    if (names.size() == columns) return names;
  }
  return {};
}

}  // namespace oedo
