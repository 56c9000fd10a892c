#include <algorithm>

#include "formats/lab/cells.hpp"
#include "formats/lab/headers.hpp"
#include "formats/lab/identity.hpp"
#include "formats/lab/tables.hpp"

// A table on its side: each row is a name, perhaps a unit, and then the readings. It is turned, and read like any
// other.
namespace oedo {
namespace {

struct Line {
  std::string name;
  std::string unit;
  Fields cells;  ///< With the name and the unit made blank.
};

std::optional<Line> as_line(Fields cells) {
  const auto name = std::find_if(cells.begin(), cells.end(), [](std::string_view cell) { return !cell.empty(); });
  if (name == cells.end() || looks_numeric(*name) || std::count_if(name, cells.end(), looks_numeric) < 3)
    return std::nullopt;
  Line line{field_text(*name), "", {}};
  *name = {};
  while (cells.back().empty()) cells.pop_back();
  const auto first = std::find_if(cells.begin(), cells.end(), looks_numeric);
  const auto last = std::find_if(cells.rbegin(), cells.rend(), looks_numeric).base();
  // Words between the numbers make it a row of titles, as in "Height, 20, Diameter, 50, e0, 1.2".
  if (!std::all_of(first, last, [](std::string_view cell) { return looks_numeric(cell) || is_missing(cell); }))
    return std::nullopt;
  for (auto cell = cells.begin(); cell != cells.end(); ++cell) {
    if ((cell >= first && cell < last) || !read_unit(*cell)) continue;
    if (line.unit.empty() || *cell != "-") line.unit = field_text(*cell);
    *cell = {};
  }
  line.cells = std::move(cells);
  return line;
}

std::vector<Piece> read_across(std::string_view text, LabOptions options) {
  const Delimited table(text, options.first_row);
  std::vector<Line> lines;
  lab::Test titles;
  std::size_t first = most_lab_columns;
  std::size_t end = 0;
  Fields fields;
  if (table.rows.size() > 500) return {};
  for (const Delimited::Row& row : table.rows) {
    table.split(row.text, fields);
    if (std::optional<Line> line = is_comment(row.text) ? std::nullopt : as_line(fields)) {
      const Fields& cells = lines.emplace_back(std::move(*line)).cells;
      first = std::min<std::size_t>(first, std::find_if(cells.begin(), cells.end(), looks_numeric) - cells.begin());
      end = std::max<std::size_t>(end, cells.rend() - std::find_if(cells.rbegin(), cells.rend(), looks_numeric));
    } else {
      fields.resize(std::min<std::size_t>(fields.size(), 40));
      read_title_row(fields, titles);
      read_identity_row(fields, titles.identity);
    }
  }
  if (lines.size() < 2) return {};
  std::string turned = "sep=\t\n";
  for (const Line& line : lines) turned += quoted_cell(line.name);
  turned += '\n';
  for (const Line& line : lines) turned += quoted_cell(line.unit);
  for (std::size_t i = first; i < end; ++i) {
    turned += '\n';
    for (const Line& line : lines) turned.append(i < line.cells.size() ? line.cells[i] : "") += '\t';
  }
  options.first_row = first - 2;  // So that each row has the number of its column. It may wrap below zero, and back.
  for (const auto member : {&lab::Specimen::height, &lab::Specimen::diameter}) {
    if (!(options.specimen.*member)) options.specimen.*member = titles.specimen.*member;
  }
  std::vector<Piece> pieces = read_columns(turned, options);
  for (Piece& piece : pieces) {
    piece.test.specimen.void_ratio = titles.specimen.void_ratio;
    piece.test.identity = titles.identity;
    piece.test.assumptions.emplace_back(
        "The readings run across the rows, so a row in a message is a column of the file.");
    if (piece.test.error.starts_with("row "))
      piece.test.error = "read across its rows, " + piece.test.error.substr(piece.test.error.find(':') + 2);
  }
  return pieces;
}

}  // namespace

std::string quoted_cell(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '"' || c == '\t' || c == '\n'; }, ' ');
  return '"' + text + "\"\t";
}

std::vector<Piece> read_tables(std::string_view text, const LabOptions& options) {
  const auto any_is_sound = [](const std::vector<Piece>& pieces) {
    return std::any_of(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.test.error.empty(); });
  };
  std::vector<Piece> down = read_columns(text, options);
  if (any_is_sound(down)) return down;
  if (std::vector<Piece> grid = read_grid(text, options); any_is_sound(grid)) return grid;
  std::vector<Piece> across = read_across(text, options);
  return any_is_sound(across) || down.empty() ? across : down;
}

}  // namespace oedo
