#include "formats/lab/field_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/lab/blocks.hpp"
#include "formats/lab/stamps.hpp"
#include "formats/lab/words.hpp"

namespace oedo {
namespace {

bool is_value(std::string_view cell) {
  return looks_numeric(cell) || is_worded_stamp(cell);
}

bool holds_readings(const Fields& fields) {
  return std::count_if(fields.begin(), fields.end(), is_value) >= 2;
}

/// How many of a time and a plate the headings name.
int roles_named(const std::vector<Heading>& headings, const std::vector<FieldChoice>& choices) {
  bool time = false;
  bool plate = false;
  for (const Heading& heading : headings) {
    std::optional<FieldRole> role = field_role(heading);
    for (const FieldChoice& choice : choices) {
      if (choice.column.names(heading, most_lab_columns)) role = choice.role;
    }
    time = time || (role && role->kind == FieldRole::Kind::time);
    plate = plate || (role && role->is_plate());
  }
  return (time ? 1 : 0) + (plate ? 1 : 0);
}

bool are_all_names(const std::vector<Heading>& headings) {
  return std::none_of(headings.begin(), headings.end(), [](const Heading& one) { return is_value(one.text); }) &&
         std::count_if(headings.begin(), headings.end(), [](const Heading& one) { return !one.text.empty(); }) >= 2;
}

bool have_same_header(const Block& a, const Block& b) {
  return std::equal(a.headings.begin(), a.headings.end(), b.headings.begin(), b.headings.end(),
                    [](const Heading& x, const Heading& y) { return x.text == y.text && x.unit_text == y.unit_text; });
}

/// Adds the rows of a block to the table. Those with words and no reading go to `remarks`.
void gather(const Delimited& text, const Block& block, FieldTable& table, std::vector<std::size_t>& remarks) {
  Fields fields;
  for (std::size_t row = block.first; row < block.end; ++row) {
    const auto& [line, number] = text.rows[row];
    text.split(line, fields);
    if (is_comment(line) || std::none_of(fields.begin(), fields.end(), is_value) ||
        is_summary(words_of(fields[0].substr(0, 60)))) {
      remarks.push_back(number);
      continue;
    }
    const std::size_t width = table.columns.size();
    if ((fields.size() > width && looks_numeric(fields[width])) ||
        (text.separator() == ' ' && fields.size() < width && fields.size() > 1 && holds_readings(fields))) {
      throw InputError(
          fmt::format("row {}: has {} fields, but the table has {} columns. Put quotes around a number with a comma in "
                      "it, and a dash where there is no reading.",
                      number, fields.size(), width));
    }
    fields.resize(width);
    table.rows.push_back(number);
    for (std::size_t i = 0; i < width; ++i) table.columns[i].text.cells.push_back(fields[i]);
  }
}

/// A header that names a time and a plate is best, then one that names either, then any row of names, and then none.
std::vector<Block> blocks_of(const Delimited& text, const std::vector<FieldChoice>& choices) {
  std::vector<Block> blocks;
  for (const int wanted : {2, 1, 0}) {
    blocks = find_blocks(text, TableSigns{holds_readings, [&](const std::vector<Heading>& headings) {
                                            return (wanted == 2 || are_all_names(headings)) &&
                                                   roles_named(headings, choices) >= wanted;
                                          }});
    if (blocks.empty() || blocks[0].header_row != blocks[0].first) return blocks;
  }
  // With no header, the first rows may lack their last cells.
  Fields fields;
  for (Block& block = blocks[0]; block.first > 0; --block.first) {
    text.split(text.rows[block.first - 1].text, fields);
    if (std::none_of(fields.begin(), fields.end(), is_value)) break;
  }
  return blocks;
}

FieldTable table_in(const Delimited& text, const std::vector<FieldChoice>& choices) {
  const std::vector<Block> blocks = blocks_of(text, choices);
  if (blocks.empty()) return {};
  const Block& main = *std::max_element(
      blocks.begin(), blocks.end(), [](const Block& a, const Block& b) { return a.end - a.first < b.end - b.first; });
  FieldTable table{.is_named = roles_named(main.headings, choices) == 2};
  for (const Heading& heading : main.headings)
    table.columns.push_back(
        {heading, {heading.text.empty() ? std::to_string(table.columns.size() + 1) : heading.text}});
  std::vector<std::size_t> remarks;
  Fields fields;
  for (std::size_t row = 0; row < blocks[0].first; ++row) {
    text.split(text.rows[row].text, fields);
    if (holds_readings(fields) || (row > blocks[0].header_row && std::any_of(fields.begin(), fields.end(), is_value)))
      remarks.push_back(text.rows[row].number);
  }
  for (const Block& block : blocks) {
    if (have_same_header(block, main)) {
      gather(text, block, table, remarks);
    } else {
      table.warnings.push_back(
          fmt::format("The numbers from row {} on are under another header, and are not read. If they are readings, "
                      "put them into the table that begins at row {}.",
                      text.rows[block.first].number, text.rows[main.first].number));
    }
  }
  if (!remarks.empty()) table.warnings.push_back("Left out as titles, remarks or totals: " + name_rows(remarks) + ".");
  return table;
}

}  // namespace

FieldTable find_field_table(std::string_view text, const std::vector<FieldChoice>& choices, std::size_t first_row) {
  // Numbers show the separator, but a date such as 12-Mar-24 does not count as one.
  for (const char separator : {'\0', '\t', ';', '|', ' '}) {
    FieldTable table = table_in(Delimited(text, first_row, separator), choices);
    if (!table.rows.empty()) return table;
  }
  return {};
}

std::string name_rows(const std::vector<std::size_t>& rows) {
  constexpr std::size_t most = 8;
  std::string text = rows.size() == 1 ? "row " : "rows ";
  for (std::size_t i = 0; i < std::min(rows.size(), most); ++i) text += fmt::format("{}{}", i > 0 ? ", " : "", rows[i]);
  return rows.size() > most ? fmt::format("{} and {} more", text, rows.size() - most) : text;
}

}  // namespace oedo
