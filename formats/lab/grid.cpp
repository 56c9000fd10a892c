#include <fmt/core.h>

#include <algorithm>

#include "formats/lab/headers.hpp"
#include "formats/lab/roles.hpp"
#include "formats/lab/tables.hpp"
#include "formats/units.hpp"

// A grid of gauge readings, with the loads along one edge and the times along the other. It is written out as a list,
// and read like any other.
namespace oedo {
namespace {

constexpr std::size_t most_grid_rows = 500;

/// Headings such as "15 s" or "50 kPa", as their numbers and their units. None unless all after the first are such.
std::vector<double> edge_of(const Fields& cells, const Dimension& dimension) {
  std::vector<double> values;
  for (std::size_t i = 1; i < cells.size() && !cells[i].empty(); ++i) {
    const std::size_t end = std::min(cells[i].find_first_not_of("0123456789.,"), cells[i].size());
    const std::optional<Unit> unit = read_unit(cells[i].substr(end));
    if (end == 0 || (cells[i] != "0" && (!unit || unit->powers != dimension.powers))) return {};
    std::string number(cells[i].substr(0, end));
    std::ranges::replace(number, ',', '.');
    try {
      values.push_back(parse_quantity(number, {}) * (unit ? unit->size : 1));
    } catch (const QuantityError&) {
      return {};
    }
  }
  return values.size() >= 3 ? values : std::vector<double>{};
}

bool names_a_movement(std::string_view cell) {
  const Heading heading = read_heading(field_text(cell));
  return std::ranges::any_of(roles(), [&](const Role& role) { return role.moves() && fit(heading, role) > 0; });
}

/// A row for each reading, one load after another.
std::string listed(const std::vector<double>& edge, const std::vector<Fields>& body, bool edge_is_time) {
  const bool has_commas = std::ranges::any_of(body, [](const Fields& row) {
    return std::ranges::any_of(row, [](std::string_view cell) { return cell.find(',') != std::string_view::npos; });
  });
  std::string text;
  for (std::size_t n = 0; n < edge.size() * body.size(); ++n) {
    const std::size_t column = edge_is_time ? n % edge.size() : n / body.size();
    const Fields& row = body[edge_is_time ? n / edge.size() : n % body.size()];
    if (column + 1 >= row.size() || row[column + 1].empty()) continue;
    std::string number = fmt::format("{:.4f}", edge[column]);
    if (has_commas) std::ranges::replace(number, '.', ',');
    text += fmt::format("{}\t{}\t{}\n", row[0], number, row[column + 1]);
  }
  return text;
}

}  // namespace

std::vector<Piece> read_grid(std::string_view text, const LabOptions& options) {
  const Delimited table(text, options.first_row);
  if (table.rows.size() > most_grid_rows) return {};
  std::string titles = "sep=\t\n";
  std::string gauge;
  Fields cells;
  for (auto row = table.rows.begin(); row != table.rows.end(); ++row) {
    table.split(row->text, cells);
    const std::vector<double> times = edge_of(cells, dimension::time);
    const std::vector<double> edge = times.empty() ? edge_of(cells, dimension::stress) : times;
    if (edge.empty()) {
      std::erase(cells, "");
      if (cells.size() == 1 && names_a_movement(cells[0])) {
        gauge = quoted_cell(field_text(cells[0]));
      } else {
        for (const std::string_view cell : cells) titles += quoted_cell(field_text(cell));
        titles += '\n';
      }
      continue;
    }
    const std::string header = quoted_cell(field_text(cells[0])) + (times.empty() ? "Stress (kPa)\t" : "Time (s)\t") +
                               (gauge.empty() ? "Settlement (mm)" : gauge.substr(0, gauge.size() - 1));
    std::vector<Fields> body;
    for (++row; row != table.rows.end(); ++row) {
      table.split(row->text, cells);
      if (!looks_numeric(cells[0])) break;
      body.push_back(cells);
    }
    std::vector<Piece> pieces =
        read_columns(fmt::format("{}\n{}\n{}", titles, header, listed(edge, body, !times.empty())), options);
    // The corner must name what the other edge is.
    std::erase_if(pieces, [](const Piece& piece) {
      const lab::Readings& r = piece.test.readings;
      return (r.time.empty() && r.step_time.empty()) || (r.stress.empty() && r.force.empty() && r.hanger.empty());
    });
    for (Piece& piece : pieces) {
      Notes& said = piece.test.assumptions;
      said.emplace_back("The readings are a grid of loads and times, so a row in a message counts them load by load.");
      if (gauge.empty())
        said.emplace_back(
            R"m(The grid is of settlements in mm; if not, put a title such as "Dial (0.01 mm)" above it.)m");
      if (row != table.rows.end())
        said.push_back(fmt::format("The grid ends before row {}, and the rest is not read.", row->number));
    }
    return pieces;
  }
  return {};
}

}  // namespace oedo
