#include <fmt/format.h>

#include <algorithm>

#include "formats/case/reference.hpp"
#include "formats/lab/columns.hpp"
#include "formats/lab/words.hpp"
#include "formats/sweep/plan.hpp"
#include "text/format.hpp"

// The table of `sweep --cases`. Its rows, cells, units and numbers are read as those of a laboratory's table are.
namespace oedo {
namespace {

using studies::SweepPlan;

struct CaseColumn : NamedCells {
  std::string unit{};
  bool is_key = false;
};

std::string name_in(std::string_view heading) {
  return tidy_label(heading.substr(0, heading.find_first_of("([")));
}

/// A slip in a key must not make a remark of it, and so anything like one counts: "soil.Cx", "Cc" or "soil Cc".
bool is_key(Cell heading) {
  if (looks_numeric(heading)) return false;
  const std::string name = name_in(with_plain_marks(field_text(heading)));
  const std::size_t dot = name.find('.');
  if (dot != npos && dot + 1 < name.size() && name[dot + 1] != ' ' && dot > 2) return true;
  if (is_one_of(lower_case(name), "title|name")) return false;
  const std::string_view last = std::string_view(name).substr(name.find_last_of(" ._") + 1);
  const std::string first = lower_case(name.substr(0, name.find_first_of(" ._")));
  return !tables_with_key(name).empty() ||
         (is_one_of(first, "specimen|soil|ground|layer|drain|apparatus|stage|solver") &&
          !tables_with_key(last).empty());
}

/// Keys hold no separator, so the row that names them shows it, whatever the values look like.
char separator_of(std::string_view text) {
  for (const std::string& line : split(text.substr(0, 1 << 16), '\n')) {
    const std::size_t at = line.find_first_of(";\t|");
    const Sheet row(line, 1, at == npos ? ',' : line[at]);
    if (row.size() > 0 && !row.is_comment(0) && std::ranges::any_of(row.cells(0), is_key)) return row.separator();
  }
  return ',';
}

class CaseReader {
 public:
  explicit CaseReader(const Sheet& sheet) : separator_(sheet.separator()) {
    for (std::size_t row = 0; row < sheet.size(); ++row) {
      if (sheet.is_comment(row)) continue;
      number_ = sheet.number(row);
      sheet.read(row, fields_);
      if (columns_.empty()) {
        read_header();
      } else if (!rows_.empty() || !read_units()) {
        read_case();
      }
    }
  }

  [[nodiscard]] bool has_keys() const { return !columns_.empty(); }

  SweepPlan plan() {
    if (rows_.empty()) throw InputError("has no cases. Put keys such as soil.Cc in its first row, and values below.");
    plan_.count = rows_.size();
    std::vector<char> marks;
    marks.reserve(columns_.size());
    for (const CaseColumn& column : columns_) marks.push_back(column.is_key ? decimal_mark_in(column.cells) : '\0');
    const char shared = decimal_mark_among(marks);
    DataColumns remarks;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const CaseColumn& column = columns_[i];
      if (column.is_key) {
        require_values(column, rows_);
        add_key(plan_, column.name);
        for (std::size_t row = 0; row < rows_.size(); ++row)
          plan_.values.back().push_back(value_of(column, row, marks[i] != 0 ? marks[i] : shared));
        if (is_ton_per_square_foot(column.unit))
          plan_.notes.push_back(Note::info("cases-short-ton", {{"unit", column.unit}}));
      } else if (!column.name.empty() || !std::ranges::all_of(column.cells, &Cell::empty)) {
        SweepPlan::Remarks& kept = plan_.remarks.emplace_back();
        kept.name = column.name.empty() ? fmt::format("column {}", i + 1) : column.name;
        for (const Cell cell : column.cells) kept.cells.push_back(field_text(cell));
        remarks.push_back({{kept.name}});
      }
    }
    if (!remarks.empty()) plan_.notes.push_back(Note::info("columns-not-keys", {{"columns", quoted_names(remarks)}}));
    if (!totals_.empty()) plan_.notes.push_back(note_of_rows("rows-of-totals", Severity::note, totals_));
    return std::move(plan_);
  }

 private:
  [[nodiscard]] InputError refusal(std::string_view reason) const {
    return InputError{fmt::format("row {}: {}", number_, reason)};
  }

  static std::string unit_in(std::string_view cell) {
    const std::size_t open = cell.find_first_of("([");
    if (open != npos) cell = cell.substr(open + 1, cell.find_last_of(")]") - open - 1);
    return is_missing(tidy_label(cell)) ? "" : tidy_label(cell);
  }

  /// Rows above the keys are titles.
  void read_header() {
    if (std::none_of(fields_.begin(), fields_.end(), is_key)) return;
    while (fields_.back().empty()) fields_.pop_back();
    for (const Cell cell : fields_) {
      const bool key = is_key(cell);
      const std::string field = with_plain_marks(field_text(cell));
      columns_.push_back({{key ? name_in(field) : field_text(cell)},
                          key && field.find_first_of("([") != npos ? unit_in(field) : "",
                          key});
    }
  }

  /// Returns whether this is a row of units.
  bool read_units() {
    const std::size_t width = std::min(fields_.size(), columns_.size());
    bool any = false;
    for (std::size_t i = 0; i < width; ++i) {
      if (!columns_[i].is_key || fields_[i].empty()) continue;
      const std::string_view text = fields_[i].text();
      if (looks_numeric(fields_[i]) ||
          !(unit_in(text).empty() || parse_unit(unit_in(text)) || (!is_digit(text[0]) && read_unit(text))))
        return false;
      any = true;
    }
    for (std::size_t i = 0; i < width && any; ++i) {
      const std::string unit = columns_[i].is_key ? unit_in(fields_[i].text()) : "";
      if (!unit.empty() && !columns_[i].unit.empty() && unit != columns_[i].unit)
        throw refusal(fmt::format(R"({} has the unit "{:.40}" here, but "{:.40}" above. Remove one.)", columns_[i].name,
                                  unit, columns_[i].unit));
      if (!unit.empty()) columns_[i].unit = unit;
    }
    return any;
  }

  void read_case() {
    while (fields_.size() > columns_.size() && fields_.back().empty()) fields_.pop_back();
    while (fields_.size() < columns_.size() && (separator_ == 0 || !columns_[fields_.size()].is_key))
      fields_.emplace_back();
    const auto first = std::ranges::find(fields_, false, &Cell::empty);
    if (first == fields_.end()) return;
    // In a column of remarks, "mean" may well be the name of a case.
    const bool in_key = static_cast<std::size_t>(first - fields_.begin()) < columns_.size() &&
                        columns_[static_cast<std::size_t>(first - fields_.begin())].is_key;
    if (const std::string words = words_of(first->text().substr(0, 60));
        (in_key && is_summary(words)) || words == "total") {
      totals_.push_back(number_);
      return;
    }
    if (fields_.size() != columns_.size()) {
      throw refusal(
          fmt::format("has {} values for {} keys. The first row names the keys; quote a value that holds a comma.",
                      fields_.size(), columns_.size()));
    }
    if (rows_.size() >= studies::most_sweep_cases)
      throw refusal(fmt::format("there are more than {} cases. Split the file.", studies::most_sweep_cases));
    rows_.push_back(number_);
    for (std::size_t i = 0; i < columns_.size(); ++i) columns_[i].cells.push_back(fields_[i]);
  }

  /// As a case file has it.
  [[nodiscard]] std::string value_of(const CaseColumn& column, std::size_t row, char mark) const {
    const std::string_view cell = column.cells[row].text();
    if (column.cells[row].type() == Cell::Type::date)
      throw bad_cell(column, rows_, row, "is formatted as a date. Type it again, in a cell formatted as a number.");
    if (column.cells[row].type() == Cell::Type::number)
      return std::string(cell) + (column.unit.empty() ? "" : " " + column.unit);
    if (!column.cells[row].is_text()) return field_text(column.cells[row]);
    // The choices of a case are in lower case, which a spreadsheet is quick to change.
    if (cell.empty() || cell.find_first_of("0123456789") == npos) return lower_case(cell);
    const std::size_t end = looks_numeric(cell) && !cell.ends_with('%') ? cell.size() : cell.find_first_of(" %");
    const std::string_view number = cell.substr(0, end);
    if (mark == 0 && separator_ == ';' && number.find(',') != npos) mark = ',';
    if (is_ambiguous(number, mark)) {
      throw bad_cell(
          column, rows_, row,
          "is ambiguous: its mark may be of thousands or decimals. Write it with no mark of thousands, or with "
          "another decimal.");
    }
    std::string plain = plain_number(number, mark);
    if (plain.empty() && !is_ambiguous(number, both_marks)) plain = plain_number(number, decimal_mark_in({number}));
    if (plain.empty()) return std::string(cell);
    if (number.size() < cell.size()) return plain.append(cell.substr(number.size()));
    return column.unit.empty() ? plain : plain + " " + column.unit;
  }

  char separator_;
  SweepPlan plan_{SweepPlan::Kind::table};
  std::vector<CaseColumn> columns_;
  std::vector<std::size_t> rows_;
  CellList fields_;
  std::size_t number_ = 0;
  std::vector<std::size_t> totals_;
};

}  // namespace

SweepPlan plan_table(const std::string& name, std::string_view bytes) try {
  Book book(name, bytes);
  const std::vector<Sheet>& sheets = book.sheets(1, separator_of(book.text));
  for (const Sheet& sheet : sheets) {
    CaseReader reader(sheet);
    if (sheet.hidden || !reader.has_keys()) continue;
    SweepPlan plan = reader.plan();
    append(plan.notes, book.notes);
    note_other_sheets(sheets, sheet, plan.notes);
    return plan;
  }
  throw InputError("has no keys. Put keys such as soil.Cc in its first row, and values below.");
} catch (const InputError& error) {
  throw in_file(name, error);
}

}  // namespace oedo
