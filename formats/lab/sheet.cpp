#include "formats/lab/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/lab/dates.hpp"
#include "formats/lab/formats.hpp"
#include "formats/lab/words.hpp"
#include "formats/text_file.hpp"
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

std::string_view without_spaces(std::string_view field) {
  if (!field.empty() && is_digit(field.front()) && is_digit(field.back())) return field;
  field = trim(field);
  while (field.starts_with("\u00a0")) field = trim(field.substr(2));
  while (field.ends_with("\u00a0")) field = trim(field.substr(0, field.size() - 2));
  return field;
}

void split_row(std::string_view row, char separator, CellList& fields) {
  fields.clear();
  if (separator == ' ') row = trim(row);
  for (std::size_t at = 0; at <= row.size();) {
    while (at < row.size() && (row[at] == ' ' || (separator == ' ' && row[at] == '\t'))) ++at;
    const std::size_t close = at < row.size() && row[at] == '"' ? closing_quote(row, at) : npos;
    const std::size_t from = close == npos ? at : close;
    std::size_t end = from;
    while (end < row.size() && row[end] != separator && (separator != ' ' || row[end] != '\t')) ++end;
    fields.emplace_back(without_spaces(close == npos ? row.substr(at, end - at) : row.substr(at + 1, close - at - 1)));
    if (fields.size() > most_lab_columns)
      throw InputError(fmt::format("has more than {} columns. Is it the right file?", most_lab_columns));
    at = end + 1;
  }
}

}  // namespace

Sheet::Sheet(std::string_view text, std::size_t first_row, char separator) : separator_(separator) {
  auto number = static_cast<std::uint32_t>(first_row);
  rows_.reserve(std::min(static_cast<std::size_t>(std::ranges::count(text, '\n')), most_lab_rows) + 1);
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view row = text.substr(at, row_end(text, at) - at);
    if (const char declared = rows_.empty() ? declared_separator(row) : '\0') {
      separator_ = declared;
    } else if (row.find_first_not_of(" \t,;|\"") != npos) {
      rows_.push_back({row, number, 0});
    }
    if (size() > most_lab_rows)
      throw InputError(fmt::format("has more than {} rows. Thin or split it.", most_lab_rows));
    number += 1 + (row.find('\n') == npos ? 0 : static_cast<std::uint32_t>(std::ranges::count(row, '\n')));
    at += row.size() + 1;
  }
  if (separator_ == 0) find_separator();
}

Sheet::Sheet(std::vector<Placed> cells) : cells_(std::move(cells)) {
  std::erase_if(cells_, [](const Placed& one) { return one.cell.empty(); });
  const auto place = [](const Placed& one) { return std::pair(one.row, one.column); };
  if (!std::ranges::is_sorted(cells_, {}, place)) std::ranges::stable_sort(cells_, {}, place);
  for (std::uint32_t i = 0; i < cells_.size(); ++i) {
    if (i == 0 || cells_[i].row != cells_[i - 1].row) rows_.push_back({cells_[i].cell.text(), cells_[i].row, i});
  }
}

void Sheet::find_separator() {
  separator_ = ',';
  double best = 0;
  CellList fields;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    double score = 0;
    for (std::size_t i = 0; i < size(); i += 1 + size() / 400) {
      split_row(rows_[i].text.substr(0, most_lab_columns - 1), separator, fields);
      // A space between two numbers shows that this is not the separator, unless it is within a date or before a unit.
      const auto numbers = std::ranges::count_if(fields, [](Cell cell) {
        const std::string_view text = cell.text();
        return looks_numeric(cell) &&
               (text.find(' ') == npos || text.find(':') != npos || !is_digit(text.back()) || is_worded_date(text));
      });
      const auto filled = std::ssize(fields) - std::ranges::count_if(fields, &Cell::empty);
      if (numbers >= 2) score += static_cast<double>(numbers) / static_cast<double>(filled);
    }
    // The earlier ones are preferred, since commas and spaces also stand inside fields.
    if (score > 1.5 * best) separator_ = separator;
    if (separator_ == separator) best = score;
  }
}

void Sheet::read(std::size_t row, CellList& cells) const {
  if (separator_ != 0) return split_row(rows_[row].text, separator_, cells);
  cells.clear();
  for (std::size_t i = rows_[row].first_cell; i < cells_.size() && cells_[i].row == rows_[row].number; ++i) {
    cells.resize(cells_[i].column);
    cells.push_back(cells_[i].cell.is_text() ? Cell(without_spaces(cells_[i].cell.text())) : cells_[i].cell);
  }
}

CellList Sheet::cells(std::size_t row) const {
  CellList all;
  read(row, all);
  return all;
}

CellList Sheet::header(std::size_t row, std::size_t columns) const {
  // The mark of a comment is no part of a name.
  CellList words = cells(row);
  const bool marked = words[0].text().starts_with('#');
  if (marked) words[0] = trim(words[0].text().substr(1));
  if (separator_ != ' ') return words;
  if (marked && words[0].empty()) words.erase(words.begin());
  if (marked && words.size() + 1 == columns) words.insert(words.begin(), Cell("#"));
  if (words.size() <= columns) return words;
  // Names end at wide gaps, or else at their units.
  for (const bool by_gaps : {true, false}) {
    CellList names;
    for (const Cell word : words) {
      const std::string_view last = names.empty() ? "" : names.back().text();
      const char* next = word.text().data();
      if (!last.empty() && !word.empty() &&
          (by_gaps ? next - last.end() <= 1 && next[-1] == ' ' : !last.ends_with(')') && !last.ends_with(']'))) {
        names.back() = std::string_view(last.data(), static_cast<std::size_t>(word.text().end() - last.begin()));
      } else {
        names.push_back(word);
      }
    }
    if (marked && names.size() + 1 == columns) names.insert(names.begin(), Cell("#"));
    if (names.size() == columns) return names;
  }
  return {};
}

bool Sheet::is_comment(std::size_t row) const {
  if (rows_[row].text.empty() || is_digit(rows_[row].text.front())) return false;
  std::string_view text = trim(rows_[row].text);
  if (text.starts_with("\"#")) text.remove_prefix(1);
  if (!text.starts_with('#')) return text.starts_with("//");
  // A spreadsheet's error in the first cell is a reading gone wrong, and #12 is a label. Neither must vanish.
  const std::size_t end = text.find_first_of(",;|\"\t ");
  const std::string_view first = text.substr(0, end);
  const bool more_cells = end != npos ? text[end] != ' ' : separator_ == 0 && cells(row).size() > 1;
  if (first.size() > 1 && first.find_first_not_of("0123456789", 1) == npos) return !more_cells;
  return !is_error(first) || (first.back() == '#' && !more_cells);
}

bool Sheet::follows_blank_row(std::size_t row) const {
  const Row& above = rows_[row - 1];
  return rows_[row].number > above.number + 1 + std::ranges::count(above.text, '\n');
}

Book::Book(const std::string& name, std::string_view bytes) {
  if (bytes.starts_with("PK\x03\x04")) {
    sheets_ = read_workbook(bytes, store_);
    return;
  }
  refuse_unread_bytes(bytes);
  text = bytes;
  if (!is_decoded(bytes)) {
    Text decoded = decode_text(name, bytes);
    text = store_.emplace_back(std::move(decoded.content));
    if (decoded.assumption) notes.push_back(decoded.assumption);
  }
  if (trim(text).empty()) throw InputError("is empty. Is it the right file, and was it saved?");
}

InputError in_file(const std::string& name, const InputError& error) {
  const std::string message = error.what();
  return InputError{message.starts_with(name + ":") ? message : name + ": " + message};
}

const std::vector<Sheet>& Book::sheets(std::size_t first_row, char separator) {
  if (text.empty()) return sheets_;
  sheets_.clear();
  sheets_.emplace_back(text, first_row, separator);
  return sheets_;
}

}  // namespace oedo
