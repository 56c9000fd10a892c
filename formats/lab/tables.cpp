#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "formats/lab/columns.hpp"
#include "formats/lab/formats.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// Rows that are not numbers are tried as headers only so many times, since each try is slow.
constexpr std::size_t most_header_tries = 30'000;

bool is_data(const Fields& fields) {
  const auto numbers = std::count_if(fields.begin(), fields.end(), looks_numeric);
  return numbers >= 2 && 3 * numbers >= std::count_if(fields.begin(), fields.end(),
                                                      [](std::string_view field) { return !is_missing(field); });
}

/// A header, and the rows from `first` up to `end` below it.
struct Block {
  std::vector<Heading> headings{};
  std::size_t header_row = 0;
  std::size_t first = 0;
  std::size_t end = 0;
  lab::Test titles{};  ///< What the rows above said.
};

class TableReader {
 public:
  TableReader(std::string_view text, const LabOptions& options)
      : text_(text, options.first_row), options_(options), choices_(read_column_choices(options.columns)) {}

  std::vector<lab::Test> read() {
    std::vector<lab::Test> tests;
    for (const Block& block : find_blocks()) {
      try {
        read_block(block, tests);
      } catch (const InputError& error) {
        tests.push_back({.error = error.what()});
      }
    }
    return tests;
  }

 private:
  [[nodiscard]] const ColumnChoice* choice_for(const Role& role) const {
    const auto found = std::find_if(choices_.rbegin(), choices_.rend(),
                                    [&](const ColumnChoice& choice) { return choice.role == &role; });
    return found == choices_.rend() ? nullptr : &*found;
  }

  /// Whether these name a movement, and a time or a load, in different columns. Numbers do not count as names here.
  [[nodiscard]] bool is_header(const std::vector<Heading>& headings) const {
    std::array<bool, 2> found{};
    for (const Heading& heading : headings) {
      for (const Role& role : roles()) {
        const ColumnChoice* choice = choice_for(role);
        const bool moves =
            role.name == "displacement" || role.name == "height" || role.name == "strain" || role.name == "void_ratio";
        const bool drives =
            role.name == "time" || role.name == "step_time" || role.name == "stress" || role.name == "force";
        if (!(moves || drives) ||
            !(fit(heading, role) > 0 || (choice != nullptr && choice->names(heading, most_lab_columns))))
          continue;
        found[moves ? 0 : 1] = true;
        break;
      }
    }
    return found[0] && found[1];
  }

  [[nodiscard]] bool has_only_numbers_and_gaps(std::size_t row) const {
    Fields fields;
    text_.split(text_.rows[row].text, fields);
    return std::all_of(fields.begin(), fields.end(),
                       [](std::string_view field) { return is_missing(field) || looks_numeric(field); });
  }

  /// The header of the numbers that begin at row `first`: the nearest row above that reads as one, with any units below
  /// it.
  std::optional<Block> header_above(std::size_t first, std::size_t earliest, std::size_t columns) {
    for (std::size_t row = first; row-- > earliest && first - row <= 4 && tries_++ < most_header_tries;) {
      const Fields names = text_.split_header(text_.rows[row].text, columns);
      const Fields below = row + 1 < first ? text_.split_header(text_.rows[row + 1].text, columns) : Fields{};
      const bool has_units =
          std::any_of(below.begin(), below.end(), [](std::string_view cell) { return read_unit(cell).has_value(); });
      Block block{.header_row = row, .first = first};
      for (std::size_t i = 0; i < names.size(); ++i)
        block.headings.push_back(read_heading(names[i], has_units && i < below.size() ? below[i] : ""));
      if (!is_header(block.headings)) continue;
      while (block.first > row + 1 && has_only_numbers_and_gaps(block.first - 1)) --block.first;
      return block;
    }
    return std::nullopt;
  }

  std::vector<Block> find_blocks() {
    std::vector<Block> blocks;
    std::size_t words_from = 0;  // The start of the present run of rows that are not numbers.
    std::size_t titles_from = 0;
    std::optional<Block> nameless;
    for (std::size_t row = 0; row < text_.rows.size(); ++row) {
      text_.split(text_.rows[row].text, fields_);
      if (is_comment(text_.rows[row].text) || !is_data(fields_)) continue;
      if (!nameless || fields_.size() > nameless->headings.size())
        nameless = {.headings = std::vector<Heading>(fields_.size()), .header_row = row, .first = row};
      if (std::optional<Block> block = header_above(row, words_from, fields_.size())) {
        if (!blocks.empty()) block->titles = blocks.back().titles;
        for (std::size_t title =
                 std::max(titles_from, block->header_row - std::min<std::size_t>(block->header_row, 500));
             title < block->header_row; ++title) {
          text_.split(text_.rows[title].text, fields_);
          read_title_row(text_.separator() == ' ' ? Fields{text_.rows[title].text} : fields_, block->titles);
        }
        if (!blocks.empty()) blocks.back().end = words_from;
        blocks.push_back(std::move(*block));
      }
      words_from = row + 1;
      if (!blocks.empty()) titles_from = row + 1;
    }
    if (blocks.empty() && nameless && choices_.size() >= 2) blocks.push_back(*nameless);
    if (!blocks.empty()) blocks.back().end = text_.rows.size();
    return blocks;
  }

  /// Whether a column has anything but blanks and zeros. Loggers write every channel, used or not.
  bool is_used(const Block& block, std::size_t index) {
    for (std::size_t row = block.first; row < block.end; row += 1 + (row - block.first) / 200) {
      text_.split(text_.rows[row].text, fields_);
      if (index < fields_.size() && !is_missing(fields_[index]) &&
          fields_[index].find_first_not_of("0.,-") != std::string_view::npos)
        return true;
    }
    return false;
  }

  Assigned chosen_column(const Block& block, const ColumnChoice& choice) const {
    for (std::size_t i = 0; i < block.headings.size(); ++i) {
      Assigned column{choice.role, block.headings[i], i, true};
      if (!choice.names(column.heading, i)) continue;
      if (!choice.unit.empty())
        column.heading = {column.heading.text, column.heading.words, choice.unit, read_unit(choice.unit)};
      if (column.heading.unit && column.heading.unit->powers != choice.role->dimension.powers) {
        throw InputError(
            fmt::format(R"(the column "{}" is not in a unit of {}. Choose another role, or give the unit.)",
                        column.heading.text, choice.role->name));
      }
      return column;
    }
    std::vector<std::string> names;
    for (const Heading& heading : block.headings) names.push_back('"' + heading.text + '"');
    throw InputError(fmt::format(R"(row {}: there is no column "{}". Choose {:.600}.)",
                                 text_.rows[block.header_row].number, choice.name, either(names)));
  }

  std::vector<Assigned> assign(const Block& block) {
    std::vector<Assigned> columns;
    for (const Role& role : roles()) {
      if (const ColumnChoice* choice = choice_for(role)) columns.push_back(chosen_column(block, *choice));
    }
    for (const Role& role : roles()) {
      if (choice_for(role) != nullptr) continue;
      std::multimap<int, std::size_t, std::greater<>> candidates;
      for (std::size_t i = 0; i < block.headings.size(); ++i) {
        const bool taken =
            std::any_of(columns.begin(), columns.end(), [&](const Assigned& column) { return column.index == i; });
        const int score = taken ? 0 : fit(block.headings[i], role);
        // Of a clock and an elapsed time, the one with a unit is the better.
        if (score > 0 && is_used(block, i))
          candidates.emplace(score + (role.name == "time" && block.headings[i].unit ? 5000 : 0), i);
      }
      if (candidates.empty()) continue;
      const auto [score, index] = *candidates.begin();
      if (candidates.count(score) > 1) {
        throw InputError(fmt::format(
            R"(row {}: the columns "{}" and "{}" could both be the {}. Choose one, by name or number, with ⟦--column {}={}⟧.)",
            text_.rows[block.header_row].number, block.headings[index].text,
            block.headings[std::next(candidates.begin())->second].text, role.name, role.name, index + 1));
      }
      columns.push_back({&role, block.headings[index], index});
    }
    for (Assigned& column : columns)
      column.text.name = column.heading.text.empty() ? std::to_string(column.index + 1) : column.heading.text;
    return columns;
  }

  [[nodiscard]] static bool has_heading(const Block& block, std::string_view words) {
    return std::any_of(block.headings.begin(), block.headings.end(),
                       [&](const Heading& heading) { return heading.words == words; });
  }

  void read_block(const Block& block, std::vector<lab::Test>& tests) {
    lab::Test shared = block.titles;
    shared.as_simulated = has_heading(block, "base excess pressure") && has_heading(block, "mean excess pressure");
    if (options_.specimen.height) shared.specimen.height = options_.specimen.height;
    if (options_.specimen.diameter) shared.specimen.diameter = options_.specimen.diameter;
    if ((has_heading(block, "radial pressure") || has_heading(block, "cell pressure")) &&
        shared.specimen.height.value_or(0) > 1.5 * shared.specimen.diameter.value_or(infinity)) {
      throw InputError(
          "holds a triaxial test, not an oedometer test: it has a cell pressure, and a specimen taller than it is "
          "wide. If that is wrong, give ⟦--height⟧.");
    }
    const std::vector<Assigned> columns = assign(block);
    const auto label = std::find_if(columns.begin(), columns.end(),
                                    [](const Assigned& column) { return column.role->name == "test"; });
    const bool moves = std::any_of(columns.begin(), columns.end(), [](const Assigned& column) {
      return column.role->name == "displacement" || column.role->name == "height" || column.role->name == "strain" ||
             column.role->name == "void_ratio";
    });
    if (!moves)
      throw InputError(
          "has no settlement, strain or void ratio that is ever other than zero. Name its column with ⟦--column⟧.");

    struct Part {
      std::string name;
      std::vector<Assigned> columns;
      std::vector<std::size_t> rows{};
    };
    std::vector<Part> parts;
    std::map<std::string_view, std::size_t> part_of;
    std::string_view current;
    for (std::size_t row = block.first; row < block.end; ++row) {
      if (is_comment(text_.rows[row].text)) continue;
      text_.split(text_.rows[row].text, fields_);
      const auto cell = [&](const Assigned& column) {
        return column.index < fields_.size() ? fields_[column.index] : std::string_view();
      };
      // A remark or a footer has words where the numbers would be, and no number.
      if (std::none_of(columns.begin(), columns.end(), [&](const Assigned& column) {
            return column.role->column != nullptr && looks_numeric(cell(column));
          })) {
        ++shared.left_out;
        continue;
      }
      check_width(block, row);
      if (label != columns.end() && !cell(*label).empty()) current = cell(*label);
      const auto [place, is_new] = part_of.emplace(current, parts.size());
      if (is_new) parts.push_back({field_text(current), columns});
      if (parts.size() > most_lab_tests)
        throw InputError(
            fmt::format(R"(the column "{}" names more than {} tests. Rename it.)", label->text.name, most_lab_tests));
      Part& part = parts[place->second];
      part.rows.push_back(text_.rows[row].number);
      for (Assigned& column : part.columns) column.text.cells.push_back(cell(column));
    }
    for (Part& part : parts) {
      lab::Test& test = tests.emplace_back(shared);
      test.name = part.name;
      try {
        fill_readings(std::move(part.columns), std::move(part.rows), options_.decimal_mark, test);
      } catch (const InputError& error) {
        test.error = error.what();
      }
    }
  }

  /// A row with a field too many has had a number cut in two, and everything after it would be misread.
  void check_width(const Block& block, std::size_t row) const {
    const std::size_t width = block.headings.size();
    const bool wide = fields_.size() > width && looks_numeric(fields_[width]);
    if (!wide && (text_.separator() != ' ' || fields_.size() >= width || row + 1 == block.end)) return;
    throw InputError(
        fmt::format("row {}: has {} fields, but the header has {}. Put quotes around a number with a comma in it, or "
                    "use another separator.",
                    text_.rows[row].number, fields_.size(), width));
  }

  Delimited text_;
  const LabOptions& options_;
  std::vector<ColumnChoice> choices_;
  Fields fields_;
  std::size_t tries_ = 0;
};

}  // namespace

std::vector<lab::Test> read_tables(std::string_view text, const LabOptions& options) {
  return TableReader(text, options).read();
}

}  // namespace oedo
