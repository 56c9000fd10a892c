#include <algorithm>

#include "formats/lab/headers.hpp"
#include "formats/lab/words.hpp"

namespace oedo {
namespace {

/// Cells that are not numbers are tried as headings only so many times, since each try is slow.
constexpr std::size_t most_heading_tries = 200'000;
constexpr std::size_t most_title_rows = 500;

using HeaderTest = std::function<bool(const std::vector<Heading>&)>;

/// Whether the row has two numbers. A laboratory's titles may have those too, but among many more words.
bool is_data(const CellList& cells, Origin origin) {
  const auto numbers = std::ranges::count_if(cells, looks_numeric);
  return numbers >= 2 &&
         (origin == Origin::site || 3 * numbers >= std::ssize(cells) - std::ranges::count_if(cells, is_missing));
}

bool is_bracketed(Cell cell) {
  return cell.text().starts_with('(') || cell.text().starts_with('[');
}

class BlockFinder {
 public:
  BlockFinder(const Sheet& sheet, const HeaderTest& is_header) : sheet_(sheet), is_header_(is_header) {}

  std::vector<Block> find(Origin origin) {
    std::vector<Block> blocks;
    std::size_t words_from = 0;  // The start of the present run of rows that are not numbers.
    std::optional<Block> nameless;
    for (std::size_t row = 0; row < sheet_.size(); ++row) {
      sheet_.read(row, fields_);
      if (sheet_.is_comment(row) || !is_data(fields_, origin)) continue;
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
    if (blocks.empty() && nameless) blocks.push_back(*nameless);
    if (!blocks.empty()) blocks.back().end = sheet_.size();
    return blocks;
  }

 private:
  /// Titles of the next table such as "Step,2,Stress,50" have numbers enough to pass for readings of this one.
  std::size_t end_of(const Block& block, std::size_t end) {
    const CellList first = sheet_.cells(block.first);
    for (; end > block.first + 1; --end) {
      const CellList last = sheet_.cells(end - 1);
      const auto word = std::find_if_not(last.begin(), last.end(), is_missing);
      if (word == last.end() || looks_numeric(*word) ||
          !looks_numeric(cell_at(first, static_cast<std::size_t>(word - last.begin()))))
        break;
    }
    return end;
  }

  void read_titles(std::size_t from, Block& block) {
    for (std::size_t row = std::max(from, block.header_row - std::min(block.header_row, most_title_rows));
         row < block.header_row && tries_ < most_heading_tries; ++row) {
      fields_ = sheet_.title(row);
      tries_ += fields_.size();
      if (const std::optional<double> stress = read_title_row(fields_, block.titles)) block.step_stress = stress;
      const auto first = std::find_if_not(fields_.begin(), fields_.end(), is_missing);
      block.is_step = block.is_step || (first != fields_.end() && first->text().size() < 40 &&
                                        names_a_step(words_of(first->text())) && has_digit(*first));
    }
  }

  [[nodiscard]] bool has_only_numbers_and_gaps(std::size_t row) const {
    const CellList cells = sheet_.cells(row);
    return std::ranges::any_of(cells, is_error) ||
           std::ranges::all_of(cells, [](Cell cell) { return is_missing(cell) || looks_numeric(cell); });
  }

  /// Whether a row could be a tier of a header: it has several different words, and is no "name: value".
  [[nodiscard]] static bool is_tier(const CellList& cells) {
    Cell first;
    bool several = false;
    for (const Cell cell : cells) {
      if (looks_numeric(cell) || cell.text().find_first_of(":=") != std::string_view::npos) return false;
      if (first.empty()) first = cell;
      several = several || (!cell.empty() && cell != first);
    }
    // One word alone is a title if it stands at the left.
    return several || (!first.empty() && cells[0].empty());
  }

  /// `own` is the tier with the names.
  std::vector<Heading> headings_of(std::vector<CellList> tiers, std::size_t own) {
    std::size_t width = 0;
    for (const CellList& tier : tiers) width = std::max(width, tier.size());
    for (CellList& tier : tiers) tier.resize(width);
    const auto is_name = [](Cell cell) {
      return !cell.empty() && !is_bracketed(cell) && !is_digit(cell.text()[0]) && !read_unit(cell.text());
    };
    std::vector<Heading> headings;
    CellList left(tiers.size());
    for (std::size_t i = 0; i < width; ++i, ++tries_) {
      CellList cells = transformed(tiers, [&](const CellList& tier) { return tier[i]; });
      // Saved as text, a merged cell stands only in its first column. It also covers those with no name of their own.
      const bool nameless = std::ranges::none_of(cells, is_name);
      const auto top = std::ranges::find(cells, false, &Cell::empty);
      for (std::size_t tier = 0; top != cells.end() && tier < static_cast<std::size_t>(top - cells.begin()); ++tier) {
        if (nameless || quantity_in(left[tier].text())) cells[tier] = left[tier];
      }
      headings.push_back(read_heading(cells, own));
      left = std::move(cells);
    }
    return headings;
  }

  /// The header of the numbers that begin at row `first`: the nearest row above that reads as one, with the tiers of
  /// words above it and of words or units below.
  std::optional<Block> header_above(std::size_t first, std::size_t earliest, std::size_t columns) {
    const auto cells_of = [&](std::size_t row) { return sheet_.header(row, columns); };
    for (std::size_t row = first; row-- > earliest && first - row <= 5 && tries_ < most_heading_tries;) {
      std::vector<CellList> tiers{cells_of(row)};
      for (std::size_t below = row + 1; below < first && below <= row + 2; ++below) {
        CellList cells = cells_of(below);
        const bool has_units = std::ranges::any_of(cells, [](Cell cell) {
          return read_unit(cell.text()).has_value() ||
                 (!cell.empty() && is_digit(cell.text()[0]) && quantity_in(cell.text()));
        });
        if (has_units || is_tier(cells)) tiers.push_back(std::move(cells));
      }
      std::size_t above = 0;
      // A remark or a faulty reading just below a header is not its lowest tier.
      const bool is_lower =
          is_tier(tiers[0]) && std::ranges::count_if(tiers[0], &Cell::empty) + 1 < std::ssize(tiers[0]);
      for (; is_lower && above < 2 && row - above > earliest; ++above) {
        const std::size_t upper = row - above - 1;
        if (sheet_.follows_blank_row(upper + 1) || sheet_.is_comment(upper) || sheet_.separator() == ' ' ||
            !is_tier(cells_of(upper)))
          break;
        tiers.insert(tiers.begin(), cells_of(row - above - 1));
      }
      // A row of units names nothing, though "t" and "(min)" may look as if it did.
      const CellList& names = tiers[above];
      if (std::ranges::all_of(names,
                              [](Cell cell) { return cell.empty() || is_bracketed(cell) || read_unit(cell.text()); }))
        continue;
      Block block{headings_of(tiers, above), row, first};
      if (!is_header_(block.headings) && above > 0)
        block.headings = headings_of({tiers.begin() + static_cast<long>(above), tiers.end()}, 0);
      if (!is_header_(block.headings)) continue;
      while (block.first > row + 1 && has_only_numbers_and_gaps(block.first - 1)) --block.first;
      return block;
    }
    return std::nullopt;
  }

  const Sheet& sheet_;
  const HeaderTest& is_header_;
  CellList fields_;
  std::size_t tries_ = 0;
};

}  // namespace

std::vector<Block> find_blocks(const Sheet& sheet, Origin origin, const HeaderTest& is_header) {
  return BlockFinder(sheet, is_header).find(origin);
}

}  // namespace oedo
