#include "formats/lab/blocks.hpp"

#include <algorithm>

#include "formats/lab/cells.hpp"
#include "formats/lab/identity.hpp"
#include "formats/lab/words.hpp"

namespace oedo {
namespace {

/// Cells that are not numbers are tried as headings only so many times, since each try is slow.
constexpr std::size_t most_heading_tries = 200'000;
constexpr std::size_t most_title_rows = 500;

class BlockFinder {
 public:
  BlockFinder(const Delimited& text, const std::vector<ColumnChoice>& choices, const TableSigns* signs = nullptr)
      : text_(text), choices_(choices), signs_(signs) {}

  std::vector<Block> find() {
    std::vector<Block> blocks;
    std::size_t words_from = 0;  // The start of the present run of rows that are not numbers.
    std::optional<Block> nameless;
    for (std::size_t row = 0; row < text_.rows.size(); ++row) {
      text_.split(text_.rows[row].text, fields_);
      if (is_comment(text_.rows[row].text) || !(signs_ != nullptr ? signs_->is_data(fields_) : is_data(fields_)))
        continue;
      if (!nameless || fields_.size() > nameless->headings.size())
        nameless = {.headings = std::vector<Heading>(fields_.size()), .header_row = row, .first = row};
      if (std::optional<Block> block = header_above(row, words_from, fields_.size())) {
        if (!blocks.empty()) block->titles = blocks.back().titles;
        const std::size_t own_from = blocks.empty() ? 0 : end_of(blocks.back(), words_from);
        read_titles(own_from, *block);
        if (!blocks.empty()) blocks.back().end = own_from;
        blocks.push_back(std::move(*block));
      }
      words_from = row + 1;
    }
    if (blocks.empty() && nameless && (signs_ != nullptr || choices_.size() >= 2)) blocks.push_back(*nameless);
    if (!blocks.empty()) blocks.back().end = text_.rows.size();
    return blocks;
  }

 private:
  /// Titles of the next table such as "Step,2,Stress,50" have numbers enough to pass for readings of this one.
  std::size_t end_of(const Block& block, std::size_t end) {
    for (; end > block.first + 1; --end) {
      text_.split(text_.rows[end - 1].text, fields_);
      const Fields last = fields_;
      text_.split(text_.rows[block.first].text, fields_);
      const auto word = std::find_if_not(last.begin(), last.end(), is_missing);
      const auto index = static_cast<std::size_t>(word - last.begin());
      if (word == last.end() || looks_numeric(*word) || index >= fields_.size() || !looks_numeric(fields_[index]))
        break;
    }
    return end;
  }

  void read_titles(std::size_t from, Block& block) {
    for (std::size_t row = std::max(from, block.header_row - std::min(block.header_row, most_title_rows));
         row < block.header_row && tries_ < most_heading_tries; ++row) {
      text_.split(text_.rows[row].text, fields_);
      if (text_.separator() == ' ') fields_ = {text_.rows[row].text};
      tries_ += fields_.size();
      read_title_row(fields_, block.titles);
      read_identity_row(fields_, block.titles.identity);
      if (const std::optional<double> stress = title_stress(fields_)) block.step_stress = stress;
      const auto first = std::find_if_not(fields_.begin(), fields_.end(), is_missing);
      block.is_step =
          block.is_step || (first != fields_.end() && first->size() < 40 && names_a_step(words_of(*first)) &&
                            std::any_of(first->begin(), first->end(), is_digit));
    }
  }

  /// Whether these name a movement, and a time or a load, in different columns. Numbers do not count as names here.
  [[nodiscard]] bool is_header(const std::vector<Heading>& headings) const {
    if (signs_ != nullptr) return signs_->is_header(headings);
    std::array<bool, 2> found{};
    for (const Heading& heading : headings) {
      for (const Role& role : roles()) {
        const ColumnChoice* choice = choice_for(choices_, role);
        if (!(role.moves() || role.drives()) ||
            !(fit(heading, role) > 0 || (choice != nullptr && choice->names(heading, most_lab_columns))))
          continue;
        found[role.moves() ? 0 : 1] = true;
        break;
      }
    }
    // They do where another choice shows by its name that this is the header.
    const bool named = std::any_of(choices_.begin(), choices_.end(), [&](const ColumnChoice& choice) {
      return std::any_of(headings.begin(), headings.end(),
                         [&](const Heading& one) { return choice.names(one, most_lab_columns); });
    });
    for (const ColumnChoice& choice : choices_) {
      if (named && looks_numeric(choice.name) && (choice.role->moves() || choice.role->drives()))
        found[choice.role->moves() ? 0 : 1] = true;
    }
    return found[0] && found[1];
  }

  [[nodiscard]] bool has_only_numbers_and_gaps(std::size_t row) const {
    Fields fields;
    text_.split(text_.rows[row].text, fields);
    const bool has_error = std::any_of(fields.begin(), fields.end(), is_error);
    return has_error || std::all_of(fields.begin(), fields.end(),
                                    [](std::string_view field) { return is_missing(field) || looks_numeric(field); });
  }

  /// Whether a row could be a tier of a header: it has several different words, and is no "name: value".
  [[nodiscard]] static bool is_tier(const Fields& cells) {
    std::string_view first;
    bool several = false;
    for (const std::string_view cell : cells) {
      if (looks_numeric(cell) || cell.find_first_of(":=") != std::string_view::npos) return false;
      if (first.empty()) first = cell;
      several = several || (!cell.empty() && cell != first);
    }
    // One word alone is a title if it stands at the left.
    return several || (!first.empty() && cells[0].empty());
  }

  /// `own` is the tier with the names.
  std::vector<Heading> headings_of(std::vector<Fields> tiers, std::size_t own) {
    std::size_t width = 0;
    for (const Fields& tier : tiers) width = std::max(width, tier.size());
    for (Fields& tier : tiers) tier.resize(width);
    const auto is_name = [](std::string_view cell) {
      return !cell.empty() && cell[0] != '(' && cell[0] != '[' && !is_digit(cell[0]) && !read_unit(cell);
    };
    std::vector<Heading> headings;
    Fields left(tiers.size());
    for (std::size_t i = 0; i < width; ++i, ++tries_) {
      Fields cells;
      for (const Fields& tier : tiers) cells.push_back(tier[i]);
      // Saved as text, a merged cell stands only in its first column. It also covers those with no name of their own.
      const bool nameless = std::none_of(cells.begin(), cells.end(), is_name);
      const auto top = std::find_if(cells.begin(), cells.end(), [](std::string_view cell) { return !cell.empty(); });
      for (std::size_t tier = 0; top != cells.end() && tier < static_cast<std::size_t>(top - cells.begin()); ++tier) {
        if (nameless || stress_in(left[tier])) cells[tier] = left[tier];
      }
      headings.push_back(read_heading(cells, own));
      left = std::move(cells);
    }
    return headings;
  }

  /// The header of the numbers that begin at row `first`: the nearest row above that reads as one, with the tiers of
  /// words above it and of words or units below.
  std::optional<Block> header_above(std::size_t first, std::size_t earliest, std::size_t columns) {
    const auto cells_of = [&](std::size_t row) { return text_.split_header(text_.rows[row].text, columns); };
    for (std::size_t row = first; row-- > earliest && first - row <= 5 && tries_ < most_heading_tries;) {
      std::vector<Fields> tiers{cells_of(row)};
      for (std::size_t below = row + 1; below < first && below <= row + 2; ++below) {
        Fields cells = cells_of(below);
        const bool has_units = std::any_of(cells.begin(), cells.end(), [](std::string_view cell) {
          return read_unit(cell).has_value() || (!cell.empty() && is_digit(cell[0]) && stress_in(cell));
        });
        if (has_units || is_tier(cells)) tiers.push_back(std::move(cells));
      }
      std::size_t above = 0;
      // A remark or a faulty reading just below a header is not its lowest tier.
      const bool is_lower =
          is_tier(tiers[0]) && std::count(tiers[0].begin(), tiers[0].end(), "") + 1 < std::ssize(tiers[0]);
      for (; is_lower && above < 2 && row - above > earliest; ++above) {
        const Delimited::Row& upper = text_.rows[row - above - 1];
        if (text_.rows[row - above].number >
                upper.number + 1 + std::count(upper.text.begin(), upper.text.end(), '\n') ||
            is_comment(upper.text) || text_.separator() == ' ' || !is_tier(cells_of(row - above - 1)))
          break;
        tiers.insert(tiers.begin(), cells_of(row - above - 1));
      }
      // A row of units names nothing, though "t" and "(min)" may look as if it did.
      const Fields& names = tiers[above];
      if (std::all_of(names.begin(), names.end(), [](std::string_view cell) {
            return cell.empty() || cell[0] == '(' || cell[0] == '[' || read_unit(cell);
          }))
        continue;
      Block block{headings_of(tiers, above), row, first};
      if (!is_header(block.headings) && above > 0)
        block.headings = headings_of({tiers.begin() + static_cast<long>(above), tiers.end()}, 0);
      if (!is_header(block.headings)) continue;
      while (block.first > row + 1 && has_only_numbers_and_gaps(block.first - 1)) --block.first;
      return block;
    }
    return std::nullopt;
  }

  const Delimited& text_;
  const std::vector<ColumnChoice>& choices_;
  const TableSigns* signs_;
  Fields fields_;
  std::size_t tries_ = 0;
};

}  // namespace

const ColumnChoice* choice_for(const std::vector<ColumnChoice>& choices, const Role& role) {
  const auto found =
      std::find_if(choices.rbegin(), choices.rend(), [&](const ColumnChoice& choice) { return choice.role == &role; });
  return found == choices.rend() ? nullptr : &*found;
}

bool is_data(const Fields& fields) {
  const auto numbers = std::count_if(fields.begin(), fields.end(), looks_numeric);
  return numbers >= 2 && 3 * numbers >= std::count_if(fields.begin(), fields.end(),
                                                      [](std::string_view field) { return !is_missing(field); });
}

std::vector<Block> find_blocks(const Delimited& text, const std::vector<ColumnChoice>& choices) {
  return BlockFinder(text, choices).find();
}

std::vector<Block> find_blocks(const Delimited& text, const TableSigns& signs) {
  return BlockFinder(text, {}, &signs).find();
}

}  // namespace oedo
