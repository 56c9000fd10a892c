#include "formats/lab/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/lab/assignment.hpp"
#include "formats/lab/words.hpp"

namespace oedo {
namespace {

bool has_heading(const Block& block, std::string_view words) {
  return std::any_of(block.headings.begin(), block.headings.end(),
                     [&](const Heading& heading) { return heading.words == words; });
}

/// Gathers the cells of some columns of a table, for each test that it names.
class RowReader {
 public:
  struct Part {
    std::string name;
    std::vector<Assigned> columns;
    std::vector<std::size_t> rows{};
  };

  /// Notes in `shared` what it leaves out.
  RowReader(const Delimited& text, const Block& block, std::vector<Assigned> columns, lab::Test& shared)
      : text_(text), block_(block), columns_(std::move(columns)) {
    std::size_t last_read = block.first;
    std::string totals;
    std::optional<std::size_t> remark_row;
    note_skipped_numbers(shared);
    const std::size_t footer = find_footer();
    for (std::size_t row = block.first; row < block.end; ++row) {
      if (is_comment(text.rows[row].text)) continue;
      text.split(text.rows[row].text, fields_);
      // A remark or a footer has words where the numbers would be, and no number.
      const bool remark = count_cells(looks_numeric) == 0;
      if (remark && !parts.empty() && begins_another_table(row)) break;
      if (remark || is_total()) {
        ++shared.left_out;
        if (remark && !remark_row && !std::all_of(fields_.begin(), fields_.end(), is_missing)) remark_row = row;
        if (!remark && totals.size() < 60)
          totals += fmt::format("{}{}", totals.empty() ? "" : ", ", text.rows[row].number);
        continue;
      }
      if (row >= footer) break;
      check_width(row);
      add(row);
      last_read = row;
    }
    if (remark_row && *remark_row < last_read) {
      shared.assumptions.push_back(
          fmt::format("Row {} is taken as a remark, and the numbers below it as more of the same readings.",
                      text.rows[*remark_row].number));
    }
    if (!totals.empty()) shared.assumptions.push_back("Rows of totals or averages are left out: " + totals + ".");
    if (const std::optional<std::size_t> unread = numbers_after(last_read)) {
      shared.assumptions.push_back(fmt::format(
          "The table ends at row {}, before the file does: the numbers from row {} on are not read. If they are "
          "readings, remove the words above or among them, or give them a header like the first.",
          text.rows[last_read].number, text.rows[*unread].number));
    }
  }

  std::vector<Part> parts;

 private:
  [[nodiscard]] std::string_view cell(const Assigned& column) const {
    return column.index < fields_.size() ? fields_[column.index] : std::string_view();
  }

  /// Of those in this row that should hold quantities.
  template <class Test>
  [[nodiscard]] std::ptrdiff_t count_cells(Test test) const {
    return std::count_if(columns_.begin(), columns_.end(), [&](const Assigned& column) {
      return column.role->column != nullptr && column.role->name != "step" && test(cell(column));
    });
  }

  /// A row such as "Zero reading, 10.00" is neither header nor reading, but a slip in the first reading looks the same.
  void note_skipped_numbers(lab::Test& shared) {
    for (std::size_t row = block_.header_row + 1; row < block_.first; ++row) {
      text_.split(text_.rows[row].text, fields_);
      if (is_comment(text_.rows[row].text) ||
          count_cells([](std::string_view one) { return looks_numeric(one) && !read_unit(one); }) == 0)
        continue;
      ++shared.left_out;
      shared.assumptions.push_back(
          fmt::format("Row {} is left out, as it has words among its numbers. Correct it if it is a reading.",
                      text_.rows[row].number));
    }
  }

  /// The first of the last rows, such as "Cc, 0.66", that each have a word where the first reading has a number.
  std::size_t find_footer() {
    text_.split(text_.rows[block_.first].text, fields_);
    std::vector<Assigned> numeric = columns_;
    std::erase_if(numeric, [&](const Assigned& column) {
      return column.role->column == nullptr || column.role->name == "step" || !looks_numeric(cell(column));
    });
    const auto has_word = [&](const Assigned& column) {
      const std::string_view one = cell(column);
      return !is_missing(one) && !looks_numeric(one) && !is_digit(one.front()) && !one.ends_with("inf");
    };
    std::size_t footer = block_.end;
    for (; footer > block_.first + 1; --footer) {
      text_.split(text_.rows[footer - 1].text, fields_);
      if (count_cells(looks_numeric) > 0 && std::none_of(numeric.begin(), numeric.end(), has_word)) break;
    }
    return footer;
  }

  /// Words over the columns, if they stand apart or name quantities, head numbers that are not these readings.
  bool begins_another_table(std::size_t row) {
    const auto is_word = [](std::string_view one) { return !is_missing(one); };
    const auto names_quantity = [&](std::string_view one) {
      return ++tries_ < 10'000 && is_word(one) && read_heading(one).unit.has_value() && !read_unit(one);
    };
    const Delimited::Row& above = text_.rows[row - 1];
    const bool apart =
        text_.rows[row].number > above.number + 1 + std::count(above.text.begin(), above.text.end(), '\n');
    if (text_.separator() == ' ') return count_cells(names_quantity) > 0;
    std::set<std::string_view> words;
    for (const Assigned& column : columns_) {
      if (column.role->column != nullptr && is_word(cell(column))) words.insert(cell(column));
    }
    return words.size() >= 2 && (apart || count_cells(names_quantity) > 0);
  }

  /// Whether the row begins with such as "Total", as the readings themselves do not.
  bool is_total() {
    const auto first = std::find_if(fields_.begin(), fields_.end(), [](std::string_view one) { return !one.empty(); });
    if (first == fields_.end() || *first == usual_start_ || is_digit(first->front())) return false;
    if (!parts.empty() && is_summary(words_of(first->substr(0, 60)))) return true;
    usual_start_ = *first;
    return false;
  }

  /// The first row of numbers below the last reading that is not one of totals.
  std::optional<std::size_t> numbers_after(std::size_t last_read) {
    for (std::size_t row = last_read + 1; row < block_.end && !parts.empty(); ++row) {
      text_.split(text_.rows[row].text, fields_);
      if (!is_comment(text_.rows[row].text) && std::any_of(fields_.begin(), fields_.end(), looks_numeric) &&
          !is_total())
        return row;
    }
    return std::nullopt;
  }

  void add(std::size_t row) {
    const auto label = std::find_if(columns_.begin(), columns_.end(),
                                    [](const Assigned& column) { return column.role->name == "test"; });
    const std::string_view name = label == columns_.end() || is_error(cell(*label)) ? "" : cell(*label);
    if (parts.empty() || (!name.empty() && name != label_)) {
      label_ = name;
      const auto [place, is_new] = part_of_.emplace(label_key(name), parts.size());
      if (is_new) parts.push_back({tidy_label(field_text(name)), columns_});
      if (parts.size() > most_lab_tests)
        throw InputError(
            fmt::format(R"(the column "{}" names more than {} tests. Rename it.)", label->text.name, most_lab_tests));
      current_ = place->second;
      if (label == columns_.end()) {
        parts.back().rows.reserve(block_.end - row);
        for (Assigned& column : parts.back().columns) column.text.cells.reserve(block_.end - row);
      }
    }
    Part& part = parts[current_];
    part.rows.push_back(text_.rows[row].number);
    for (Assigned& column : part.columns) column.text.cells.push_back(cell(column));
  }

  /// A row with a field too many has had a number cut in two, and everything after it would be misread.
  void check_width(std::size_t row) const {
    const std::size_t width = block_.headings.size();
    const bool wide = fields_.size() > width && looks_numeric(fields_[width]);
    if (!wide && (text_.separator() != ' ' || fields_.size() >= width || row + 1 == block_.end)) return;
    throw InputError(
        fmt::format("row {}: has {} fields, but the header has {}. Put quotes around a number with a comma in it, or "
                    "use another separator.",
                    text_.rows[row].number, fields_.size(), width));
  }

  const Delimited& text_;
  const Block& block_;
  std::vector<Assigned> columns_;
  Fields fields_;
  std::map<std::string, std::size_t> part_of_;
  std::string_view label_;
  std::string_view usual_start_;
  std::size_t current_ = 0;
  std::size_t tries_ = 0;
};

void read_block(const Delimited& text, const Block& block, const std::vector<ColumnChoice>& choices,
                const LabOptions& options, std::vector<Piece>& pieces) {
  lab::Test titles = block.titles;
  titles.as_simulated = has_heading(block, "base excess pressure") && has_heading(block, "mean excess pressure");
  if (options.specimen.height) titles.specimen.height = options.specimen.height;
  if (options.specimen.diameter) titles.specimen.diameter = options.specimen.diameter;
  if ((has_heading(block, "radial pressure") || has_heading(block, "cell pressure")) &&
      titles.specimen.height.value_or(0) > 1.5 * titles.specimen.diameter.value_or(infinity)) {
    throw InputError(
        "holds a triaxial test, not an oedometer test: it has a cell pressure, and a specimen taller than it is "
        "wide. If that is wrong, give ⟦--height⟧.");
  }
  const std::vector<std::vector<Assigned>> sets = assign_roles(text, block, choices, titles.assumptions);
  if (sets.size() * (block.end - block.first) > most_lab_rows)
    throw InputError(fmt::format("has more than {} readings. Thin or split it.", most_lab_rows));
  for (const std::vector<Assigned>& columns : sets) {
    if (std::none_of(columns.begin(), columns.end(), [](const Assigned& column) { return column.role->moves(); }))
      throw InputError(
          "has no settlement, strain or void ratio that is ever other than zero. Name its column with ⟦--column⟧.");
    lab::Test shared = titles;
    for (RowReader::Part& part : RowReader(text, block, columns, shared).parts) {
      Piece& piece = pieces.emplace_back(
          Piece{shared, sets.size() > 1 ? columns.back().heading.step_stress : block.step_stress, block.is_step});
      piece.test.name = part.name;
      if (piece.test.identity.sample.empty()) piece.test.identity.sample = part.name;
      try {
        fill_readings(std::move(part.columns), std::move(part.rows), options.decimal_mark, piece.test);
      } catch (const InputError& error) {
        piece.test.error = error.what();
      }
    }
  }
}

}  // namespace

std::vector<Piece> read_columns(std::string_view text, const LabOptions& options) {
  const Delimited rows(text, options.first_row);
  const std::vector<ColumnChoice> choices = read_column_choices(options.columns);
  std::vector<Piece> pieces;
  for (const Block& block : find_blocks(rows, choices)) {
    try {
      read_block(rows, block, choices, options, pieces);
    } catch (const InputError& error) {
      pieces.push_back({{.error = error.what()}});
    }
    if (pieces.size() > most_lab_tests)
      throw InputError(fmt::format("has more than {} tests. Split it.", most_lab_tests));
  }
  return pieces;
}

}  // namespace oedo
