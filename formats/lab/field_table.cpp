#include "formats/lab/field_table.hpp"

#include <algorithm>

#include "formats/lab/words.hpp"

// Which table of a file holds the readings of a site.
namespace oedo {
namespace {

/// How many of a time and a gauge the headings name.
int roles_named(const std::vector<Heading>& headings, const ColumnChoices& choices) {
  bool time = false;
  bool plate = false;
  for (const Heading& heading : headings) {
    DataColumn column{{}, heading};
    take_site_heading(column);
    for (const ColumnChoice& choice : choices) column.role = choice.names(heading) ? choice.role : column.role;
    time = time || column.tells_time() || fit(heading, role_named("month")) > 0;
    plate = plate || (column.role != nullptr && column.role->is_gauge());
  }
  return (time ? 1 : 0) + (plate ? 1 : 0);
}

/// A header that names a time and a plate is best, then one that names either, then any row of names, and then none.
std::vector<Block> site_blocks(const Sheet& sheet, const ColumnChoices& choices) {
  const auto are_names = [](const std::vector<Heading>& headings) {
    return std::ranges::none_of(headings, [](const Heading& one) { return looks_numeric(one.text); }) &&
           std::ranges::count_if(headings, [](const Heading& one) { return !one.text.empty(); }) >= 2;
  };
  std::vector<Block> blocks;
  for (const int wanted : {2, 1, 0}) {
    blocks = find_blocks(sheet, Origin::site, [&](const std::vector<Heading>& headings) {
      return (wanted == 2 || are_names(headings)) && roles_named(headings, choices) >= wanted;
    });
    if (blocks.empty() || blocks[0].header_row != blocks[0].first) return blocks;
  }
  // With no header, the first rows may lack their last cells.
  while (blocks[0].first > 0 && std::ranges::any_of(sheet.cells(blocks[0].first - 1), looks_numeric)) --blocks[0].first;
  blocks[0].header_row = blocks[0].first;
  return blocks;
}

const Block& longest(const std::vector<Block>& blocks) {
  return *std::ranges::max_element(blocks, {}, [](const Block& block) { return block.end - block.first; });
}

}  // namespace

std::vector<const Sheet*> site_sheets(const std::vector<Sheet>& sheets, const ColumnChoices& choices, bool all,
                                      Notes& notes) {
  std::vector<const Sheet*> found;
  std::tuple<bool, bool, std::size_t> most;
  for (const Sheet& sheet : sheets) {
    const std::vector<Block> blocks = site_blocks(sheet, choices);
    if (blocks.empty()) continue;
    const Block& main = longest(blocks);
    const bool is_named = roles_named(main.headings, choices) == 2;
    const std::tuple merit(!sheet.hidden, is_named, is_named ? 0 : main.end - main.first);
    if (merit > most) found.clear();
    if (found.empty() || (all && is_named && merit == most)) found.push_back(&sheet);
    most = std::max(most, merit);
  }
  if (found.empty()) {
    throw InputError(
        "holds no readings that oedo can find. It needs a column of dates or days and one of settlements, with a row "
        "for each reading. A date needs its year, and a settlement must be a plain number, with its unit in the "
        "heading.");
  }
  DataColumns others;
  for (const Sheet& sheet : sheets) {
    if (std::ranges::count(found, &sheet) == 0 && sheet.size() > 0) others.push_back({{sheet.name}});
  }
  if (others.empty()) return found;
  notes.push_back(
      all ? Note::warning("sheets-without-readings", {{"sheets", quoted_names(others)}})
          : Note::warning("one-site-sheet-read", {{"sheet", found[0]->name}, {"others", quoted_names(others)}}));
  return found;
}

FieldTable read_field_table(const Sheet& sheet, const ColumnChoices& choices, SiteUse use, Notes& notes) {
  const std::vector<Block> blocks = site_blocks(sheet, choices);
  if (blocks.empty()) throw InputError("has no row with a reading.");
  const Block& main = longest(blocks);
  DataColumns columns = columns_of(sheet, main, Origin::site);
  assign_site_roles(columns, choices, use, notes);
  FieldTable table{.may_be_in_metres = !take_stated_units(sheet, main, columns, notes)};
  note_unused(columns, notes);
  std::vector<std::size_t> titles;
  for (std::size_t row = 0; row < blocks[0].header_row; ++row) {
    if (std::ranges::count_if(sheet.cells(row), looks_numeric) >= 2) titles.push_back(sheet.number(row));
  }
  if (!titles.empty()) notes.push_back(note_of_rows("rows-of-titles", Severity::note, titles));
  const auto is_same = [](const Heading& a, const Heading& b) {
    return a.text == b.text && a.unit_text == b.unit_text;
  };
  for (const Block& block : blocks) {
    if (!std::ranges::equal(block.headings, main.headings, is_same)) {
      notes.push_back(
          Note::warning("other-table", {{"row", sheet.number(block.first)}, {"main", sheet.number(main.first)}}));
      continue;
    }
    std::size_t left_out = 0;
    for (const Part& part : read_rows(sheet, block, columns, Origin::site, notes, left_out)) {
      Part& all = table.part;
      for (std::size_t i = 0; i < all.columns.size(); ++i) append(all.columns[i].cells, part.columns[i].cells);
      if (all.columns.empty()) all.columns = part.columns;
      append(all.rows, part.rows);
    }
  }
  if (table.part.rows.empty()) throw InputError("has no row with a reading. Check ⟦--column⟧.");
  return table;
}

}  // namespace oedo
