#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/lab/columns.hpp"
#include "formats/lab/lab_file.hpp"
#include "formats/lab/words.hpp"

// Which rows of a block are readings.
namespace oedo {
namespace {

class RowReader {
 public:
  RowReader(const Sheet& sheet, const Block& block, DataColumns columns, Origin origin)
      : sheet_(sheet), block_(block), columns_(std::move(columns)), origin_(origin) {
    std::erase_if(columns_, [](const DataColumn& column) { return column.role == nullptr; });
    for (DataColumn& column : columns_) column.cells = {};
    label_column_ = column_for(columns_, "test");
  }

  std::vector<Part> read(Notes& notes, std::size_t& left_out) {
    std::vector<std::size_t> remarks = rows_under_header();
    std::vector<std::size_t> totals;
    left_out += remarks.size();
    std::size_t last_read = block_.first;
    const std::size_t footer = find_footer();
    for (std::size_t row = block_.first; row < block_.end; ++row) {
      if (sheet_.is_comment(row)) continue;
      sheet_.read(row, cells_);
      // A remark or a footer has words where the numbers would be, and no number.
      const bool remark = !any_quantity(looks_numeric);
      if (remark && !parts_.empty() && begins_another_table(row)) break;
      if (remark || is_total()) {
        ++left_out;
        if (!std::ranges::all_of(cells_, is_missing)) (remark ? remarks : totals).push_back(sheet_.number(row));
        continue;
      }
      if (row >= footer) break;
      check_width(row);
      add(row);
      last_read = row;
    }
    if (!remarks.empty()) notes.push_back(note_of_rows("rows-of-remarks", Severity::note, remarks));
    if (!totals.empty()) notes.push_back(note_of_rows("rows-of-totals", Severity::note, totals));
    if (const std::optional<std::size_t> unread = numbers_after(last_read)) {
      const Facts facts{{"last", sheet_.number(last_read)}, {"next", sheet_.number(*unread)}};
      // Results commonly stand below a laboratory's table, but seldom below that of a site.
      notes.push_back(origin_ == Origin::site ? Note::warning("table-ends", facts) : Note::info("table-ends", facts));
    }
    return std::move(parts_);
  }

 private:
  [[nodiscard]] Cell cell(const DataColumn& column) const { return cell_at(cells_, column.index); }
  static bool is_quantity(const DataColumn& column) { return !column.is(Role::Kind::label); }

  template <class Test>
  [[nodiscard]] bool any_quantity(Test test) const {
    return std::ranges::any_of(columns_,
                               [&](const DataColumn& column) { return is_quantity(column) && test(cell(column)); });
  }

  /// A row such as "Zero reading, 10.00" is neither header nor reading, but a slip in the first reading looks the same.
  std::vector<std::size_t> rows_under_header() {
    std::vector<std::size_t> rows;
    for (std::size_t row = block_.header_row + 1; row < block_.first; ++row) {
      sheet_.read(row, cells_);
      if (!sheet_.is_comment(row) &&
          any_quantity([](Cell one) { return looks_numeric(one) && !read_unit(one.text()); }))
        rows.push_back(sheet_.number(row));
    }
    return rows;
  }

  /// The first of the last rows, such as "Cc, 0.66", that each have a word where the first reading has a number. On a
  /// site one gauge may be "lost" while the others go on.
  std::size_t find_footer() {
    const CellList first = sheet_.cells(block_.first);
    const auto has_word = [&](const DataColumn& column) {
      const Cell one = cell(column);
      return is_quantity(column) && (origin_ == Origin::laboratory || column.index == columns_[0].index) &&
             looks_numeric(cell_at(first, column.index)) && !is_missing(one) && !looks_numeric(one) &&
             !is_digit(one.text().front()) && !one.text().ends_with("inf");
    };
    std::size_t footer = block_.end;
    for (; footer > block_.first + 1; --footer) {
      sheet_.read(footer - 1, cells_);
      if (any_quantity(looks_numeric) && std::ranges::none_of(columns_, has_word)) break;
    }
    return origin_ == Origin::site && !columns_[0].tells_time() ? block_.end : footer;
  }

  /// Words over the columns, if they stand apart or name quantities, head numbers that are not these readings.
  bool begins_another_table(std::size_t row) {
    const auto names_quantity = [&](Cell one) {
      return ++tries_ < 10'000 && !is_missing(one) && read_heading(one).unit.has_value() && !read_unit(one.text());
    };
    if (sheet_.separator() == ' ' || origin_ == Origin::site) return any_quantity(names_quantity);
    std::set<std::string_view> words;
    for (const DataColumn& column : columns_) {
      if (!column.is("test") && !is_missing(cell(column))) words.insert(cell(column).text());
    }
    return words.size() >= 2 && (sheet_.follows_blank_row(row) || any_quantity(names_quantity));
  }

  /// Whether the row begins with such as "Total", as the readings themselves do not.
  bool is_total() {
    const auto first = std::ranges::find(cells_, false, &Cell::empty);
    if (first == cells_.end() || *first == usual_start_ || is_digit(first->text().front())) return false;
    if (!parts_.empty() && is_summary(words_of(first->text().substr(0, 60)))) return true;
    usual_start_ = *first;
    return false;
  }

  /// The first row of numbers below the last reading that is not one of totals.
  std::optional<std::size_t> numbers_after(std::size_t last_read) {
    for (std::size_t row = last_read + 1; row < block_.end && !parts_.empty(); ++row) {
      sheet_.read(row, cells_);
      const bool has_numbers =
          origin_ == Origin::site ? any_quantity(looks_numeric) : std::ranges::any_of(cells_, looks_numeric);
      if (!sheet_.is_comment(row) && has_numbers && !is_total()) return row;
    }
    return std::nullopt;
  }

  void add(std::size_t row) {
    const Cell name = label_column_ == nullptr || is_error(cell(*label_column_)) ? Cell() : cell(*label_column_);
    if (parts_.empty() || (!name.empty() && name != label_)) {
      label_ = name;
      const auto [place, is_new] = part_of_.emplace(label_key(name.text()), parts_.size());
      if (is_new) parts_.push_back({tidy_label(field_text(name)), columns_});
      if (parts_.size() > most_lab_tests)
        throw InputError(fmt::format(R"(the column "{}" names more than {} tests. Rename it.)", label_column_->name,
                                     most_lab_tests));
      current_ = place->second;
      if (label_column_ == nullptr) {
        parts_.back().rows.reserve(block_.end - row);
        for (DataColumn& column : parts_.back().columns) column.cells.reserve(block_.end - row);
      }
    }
    parts_[current_].rows.push_back(sheet_.number(row));
    for (DataColumn& column : parts_[current_].columns) column.cells.push_back(cell(column));
  }

  /// In text, a row with a field too many has had a number cut in two, and everything after it would be misread.
  void check_width(std::size_t row) const {
    const std::size_t width = block_.headings.size();
    const bool wide = sheet_.separator() != 0 && cells_.size() > width && looks_numeric(cells_[width]);
    const bool may_be_short = origin_ == Origin::site ? cells_.size() == 1 : row + 1 == block_.end;
    if (!wide && (sheet_.separator() != ' ' || cells_.size() >= width || may_be_short)) return;
    throw InputError(
        fmt::format("row {}: has {} fields, but the header has {}. Put quotes around a number with a comma in it, and "
                    "a dash where there is no reading, or use another separator.",
                    sheet_.number(row), cells_.size(), width));
  }

  const Sheet& sheet_;
  const Block& block_;
  DataColumns columns_;
  Origin origin_;
  const DataColumn* label_column_ = nullptr;
  CellList cells_;
  std::vector<Part> parts_;
  std::map<std::string, std::size_t> part_of_;
  Cell label_;
  Cell usual_start_;
  std::size_t current_ = 0;
  std::size_t tries_ = 0;
};

}  // namespace

std::vector<Part> read_rows(const Sheet& sheet, const Block& block, DataColumns columns, Origin origin, Notes& notes,
                            std::size_t& left_out) {
  return RowReader(sheet, block, std::move(columns), origin).read(notes, left_out);
}

}  // namespace oedo
