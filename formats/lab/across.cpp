#include <algorithm>
#include <utility>

#include "formats/lab/tables.hpp"

// Tables whose readings do not run down the columns. Their cells are rearranged, and read like any others.
namespace oedo {
namespace {

constexpr std::size_t most_rearranged_rows = 500;

void add_row(std::vector<Sheet::Placed>& placed, std::size_t row, const CellList& cells) {
  for (std::uint32_t i = 0; i < cells.size(); ++i) placed.push_back({static_cast<std::uint32_t>(row), i, cells[i]});
}

/// If the row is a name, perhaps a unit, and then readings: the name and the unit, which are taken out of it.
std::optional<std::pair<Cell, Cell>> take_name(CellList& cells) {
  const auto name = std::ranges::find(cells, false, &Cell::empty);
  if (name == cells.end() || looks_numeric(*name) || std::count_if(name, cells.end(), looks_numeric) < 3)
    return std::nullopt;
  const auto first = std::ranges::find_if(cells, looks_numeric);
  const auto last = std::find_if(cells.rbegin(), cells.rend(), looks_numeric).base();
  // Words between the numbers make it a row of titles, as in "Height, 20, Diameter, 50, e0, 1.2".
  if (!std::all_of(first, last, [](Cell cell) { return looks_numeric(cell) || is_missing(cell); })) return std::nullopt;
  std::pair<Cell, Cell> heading{std::exchange(*name, {}), {}};
  for (auto cell = cells.begin(); cell != cells.end(); ++cell) {
    if (cell >= first && cell < last) continue;
    if (read_unit(cell->text()) && (heading.second.empty() || cell->text() != "-")) heading.second = *cell;
    *cell = {};
  }
  return heading;
}

/// A table on its side: each row is a quantity.
std::vector<Piece> read_across(const Sheet& sheet, LabOptions options) {
  std::vector<Sheet::Placed> turned;
  lab::Test titles;
  std::uint32_t column = 0;
  for (std::size_t row = 0; row < sheet.size(); ++row) {
    CellList cells = sheet.cells(row);
    if (const auto heading = sheet.is_comment(row) ? std::nullopt : take_name(cells)) {
      // Each reading has the number of its column, and the name, which is in some column, leaves room above.
      turned.insert(turned.end(), {{0, column, heading->first}, {1, column, heading->second}});
      for (std::uint32_t i = 1; i < cells.size(); ++i) turned.push_back({i + 1, column, cells[i]});
      ++column;
    } else {
      cells.resize(std::min<std::size_t>(cells.size(), 40));
      read_title_row(cells, titles);
    }
  }
  for (const auto member : {&lab::Specimen::height, &lab::Specimen::diameter}) {
    if (!(options.specimen.*member)) options.specimen.*member = titles.specimen.*member;
  }
  std::vector<Piece> pieces = read_columns(Sheet(std::move(turned)), options);
  for (Piece& piece : pieces) {
    piece.test.specimen.void_ratio = titles.specimen.void_ratio;
    piece.test.identity = titles.identity;
    piece.test.assume("readings-across");
    if (piece.test.error) piece.test.error = Note::error("unreadable-across").because(piece.test.error);
  }
  return pieces;
}

/// Whether the cells after the first are such as "15 s" or "50 kPa". Returns how many there are, or zero.
std::size_t edge_of(const CellList& cells, const Dimension& dimension) {
  std::size_t count = 0;
  for (; !cell_at(cells, count + 1).empty(); ++count) {
    const std::string_view text = cells[count + 1].text();
    const std::size_t end = std::min(text.find_first_not_of("0123456789.,"), text.size());
    const std::optional<Unit> unit = read_unit(text.substr(end));
    if (end == 0 || (text != "0" && (!unit || unit->powers != dimension.powers))) return 0;
  }
  return count >= 3 ? count : 0;
}

/// Gauge readings, with the loads along one edge and the times along the other. They are listed load by load.
std::vector<Piece> read_grid(const Sheet& sheet, const LabOptions& options) {
  std::vector<Sheet::Placed> list;
  Cell gauge;
  std::size_t row = 0;
  CellList edge;
  for (; row < sheet.size(); ++row) {
    edge = sheet.cells(row);
    if (edge_of(edge, dimension::time) + edge_of(edge, dimension::stress) > 0) break;
    std::erase(edge, Cell());
    const auto moves = [&](const Role& role) { return role.moves() && fit(read_heading(edge[0]), role) > 0; };
    if (edge.size() == 1 && std::ranges::any_of(roles(), moves)) gauge = std::exchange(edge[0], {});
    add_row(list, row, edge);
  }
  if (row == sheet.size()) return {};
  const bool has_times = edge_of(edge, dimension::time) > 0;
  const std::size_t width = edge_of(edge, has_times ? dimension::time : dimension::stress);
  std::size_t line = row + 1;
  add_row(list, line,
          {edge[0], Cell(has_times ? "Time (s)" : "Stress (kPa)"), gauge.empty() ? Cell("Settlement (mm)") : gauge});
  std::vector<CellList> body;
  while (++row < sheet.size() && looks_numeric(sheet.cells(row)[0])) body.push_back(sheet.cells(row));
  for (std::size_t n = 0; n < width * body.size(); ++n) {
    const std::size_t column = 1 + (has_times ? n % width : n / body.size());
    const CellList& cells = body[has_times ? n / width : n % body.size()];
    if (!cell_at(cells, column).empty()) add_row(list, ++line, {cells[0], edge[column], cells[column]});
  }
  std::vector<Piece> pieces = read_columns(Sheet(std::move(list)), options);
  // The corner must name what the other edge is.
  std::erase_if(pieces, [](const Piece& piece) {
    const lab::Readings& r = piece.test.readings;
    return (r.time.empty() && r.step_time.empty()) || (r.stress.empty() && r.force.empty() && r.hanger.empty());
  });
  for (Piece& piece : pieces) {
    Notes& notes = piece.test.assumptions;
    notes.push_back(Note::info("grid"));
    if (gauge.empty()) notes.push_back(Note::info("grid-unit-assumed"));
    if (row < sheet.size()) notes.push_back(Note::info("grid-ends", {{"row", sheet.number(row)}}));
  }
  return pieces;
}

}  // namespace

std::vector<Piece> read_tables(const Sheet& sheet, const LabOptions& options) {
  const auto any_is_sound = [](const std::vector<Piece>& pieces) {
    return std::ranges::any_of(pieces, [](const Piece& piece) { return !piece.test.error; });
  };
  std::vector<Piece> down = read_columns(sheet, options);
  if (any_is_sound(down) || sheet.size() > most_rearranged_rows) return down;
  if (std::vector<Piece> grid = read_grid(sheet, options); any_is_sound(grid)) return grid;
  std::vector<Piece> across = read_across(sheet, options);
  return any_is_sound(across) || down.empty() ? across : down;
}

}  // namespace oedo
