#include "formats/lab/tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/lab/formats.hpp"
#include "formats/lab/words.hpp"

namespace oedo {
namespace {

/// Whether these name a movement, and a time or a load, in different columns.
bool heads_a_test(const std::vector<Heading>& headings, const ColumnChoices& choices) {
  std::array<bool, 2> found{};
  bool is_named = false;
  for (const Heading& heading : headings) {
    for (const Role& role : roles()) {
      const bool is_chosen = std::ranges::any_of(
          choices, [&](const ColumnChoice& choice) { return choice.role == &role && choice.names(heading); });
      is_named = is_named || is_chosen;
      const bool is_part = role.kind == Role::Kind::date_part && !is_one_of(role.name, "date|month");
      if (!(role.moves() || role.drives()) || !(is_chosen || (!is_part && fit(heading, role) > 0))) continue;
      found[role.moves() ? 0 : 1] = true;
      break;
    }
  }
  // A choice by number counts where another column shows by its name that this is the header.
  is_named = is_named || (found[0] && choices.size() < 2) || (found[1] && choices.size() < 2);
  for (const ColumnChoice& choice : choices) {
    if (is_named && looks_numeric(choice.name) && (choice.role->moves() || choice.role->drives()))
      found[choice.role->moves() ? 0 : 1] = true;
  }
  return found[0] && found[1];
}

/// Two units can be guessed with little harm. A wrong one of any other column would scale every result.
std::string_view usual_unit(const DataColumn& column, const lab::Series& values, bool is_curve) {
  if (column.is("strain"))
    return std::ranges::any_of(values, [](double value) { return std::abs(value) >= 1; }) ? "%" : "fraction";
  return column.is("stress") && is_curve && !is_load(column.heading.words) ? "kPa" : "";
}

/// A step may have any label, and only its first row need carry it.
lab::Series number_steps(const CellList& cells) {
  lab::Series numbers;
  Cell label;
  double number = 0;
  for (const Cell cell : cells) {
    if (!cell.empty() && !is_error(cell) && cell != label) {
      if (label_key(cell.text()) != label_key(label.text())) ++number;
      label = cell;
    }
    numbers.push_back(number);
  }
  return numbers;
}

lab::Series elapsed(ValueReader::Times times) {
  const auto first = std::ranges::find_if(times.seconds, lab::is_known);
  const double start = times.are_dates && first != times.seconds.end() ? *first : 0;
  for (double& time : times.seconds) time = times.are_dates ? std::round((time - start) * 1e6) / 1e6 : time;
  return std::move(times.seconds);
}

/// Says what was taken for granted in a column.
void describe(const DataColumn& column, RowNumbers rows, Notes& notes) {
  std::vector<std::size_t> errors;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (is_error(column.cells[i])) errors.push_back(rows[i]);
  }
  if (!errors.empty()) {
    notes.push_back(
        note_of_rows("cells-with-errors", Severity::note, errors,
                     {{"column", column.name}, {"cell", field_text(*std::ranges::find_if(column.cells, is_error))}}));
  }
  if (column.is("stress") && is_ton_per_square_foot(column.heading.unit_text))
    notes.push_back(Note::info("short-ton", {{"unit", column.heading.unit_text}, {"option", column.option()}}));
  if (column.is("stress") && !column.chosen && is_target(column.heading.words))
    notes.push_back(Note::info("target-stress", {{"column", column.name}}));
}

/// A load that stands only on the first row of each step holds until the next.
void carry_load_down(const DataColumn& column, lab::Series& load, Notes& notes) {
  if (4 * std::ranges::count_if(load, lab::is_known) >= std::ssize(load)) return;
  for (std::size_t i = 1; i < load.size(); ++i) {
    if (std::isnan(load[i]) && !is_error(column.cells[i])) load[i] = load[i - 1];
  }
  notes.push_back(Note::info("load-carried-down", {{"column", column.name}}));
}

/// Turns the cells of one test into its readings, and leaves out the rows that lack one.
void fill_readings(Part part, char mark, lab::Test& test) {
  lab::Readings& r = test.readings;
  Notes& notes = test.assumptions;
  const bool is_curve = column_for(part.columns, "time") == nullptr;
  ValueReader reader(
      part, Origin::laboratory, mark,
      [&](const DataColumn& column, const lab::Series& values) { return usual_unit(column, values, is_curve); }, notes);
  DataColumns run;
  for (DataColumn& column : part.columns) {
    if (!column.is(Role::Kind::label)) describe(column, part.rows, notes);
    if (column.is("step")) r.step = number_steps(column.cells);
    if (column.is("step_time")) r.step_time = elapsed(reader.times({column}));
    if (column.tells_time() && !column.is("step_time")) run.push_back(std::move(column));
  }
  if (!run.empty()) r.time = elapsed(reader.times(std::move(run)));
  for (DataColumn& column : part.columns) {
    if (column.is(Role::Kind::label) || column.tells_time()) continue;
    lab::Series& values = r.*(column.is("change") ? &lab::Readings::displacement : column.role->column);
    values = reader.quantities(column);
    if (column.is("change")) add_up_changes(column, values, notes);
    if (column.is(Role::Kind::load) && !(r.time.empty() && r.step_time.empty())) carry_load_down(column, values, notes);
    if (column.is("pore_pressure")) test.pressure_is_excess = is_excess(column.heading.all_words());
    column.cells = CellList();
  }
  reader.require_units();
  std::vector<bool> gap(part.rows.size());
  for (const Role& role : roles()) {
    for (std::size_t i = 0; role.column != nullptr && i < (r.*role.column).size(); ++i)
      gap[i] = gap[i] || std::isnan((r.*role.column)[i]);
  }
  r.row = std::move(part.rows);
  test.leave_out(gap);
}

void read_block(const Sheet& sheet, const Block& block, const ColumnChoices& choices, const LabOptions& options,
                std::vector<Piece>& pieces) {
  const auto has_heading = [&](std::string_view words) {
    return std::ranges::count(block.headings, words, &Heading::words) > 0;
  };
  lab::Test titles = block.titles;
  titles.as_simulated = has_heading("base excess pressure") && has_heading("mean excess pressure");
  if (options.specimen.height) titles.specimen.height = options.specimen.height;
  if (options.specimen.diameter) titles.specimen.diameter = options.specimen.diameter;
  if ((has_heading("radial pressure") || has_heading("cell pressure")) &&
      titles.specimen.height.value_or(0) > 1.5 * titles.specimen.diameter.value_or(infinity)) {
    throw InputError(
        "holds a triaxial test, not an oedometer test: it has a cell pressure, and a specimen taller than it is "
        "wide. If that is wrong, give ⟦--height⟧.");
  }
  const std::vector<DataColumns> sets = assign_roles(sheet, block, choices, titles);
  if (sets.size() * (block.end - block.first) > most_lab_rows)
    throw InputError(fmt::format("has more than {} readings. Thin or split it.", most_lab_rows));
  for (const DataColumns& columns : sets) {
    if (std::ranges::none_of(columns, &DataColumn::moves))
      throw InputError(
          "has no settlement, strain or void ratio that is ever other than zero. Name its column with ⟦--column⟧.");
    lab::Test shared = titles;
    for (Part& part : read_rows(sheet, block, columns, Origin::laboratory, shared.assumptions, shared.left_out)) {
      Piece& piece = pieces.emplace_back(
          Piece{shared, sets.size() > 1 ? columns.back().heading.step_stress : block.step_stress, block.is_step});
      piece.test.name = part.name;
      if (piece.test.identity.sample.empty()) piece.test.identity.sample = part.name;
      try {
        fill_readings(std::move(part), options.decimal_mark, piece.test);
      } catch (const InputError& error) {
        piece.test.error = unreadable(error);
      }
    }
  }
}

}  // namespace

std::vector<Piece> read_columns(const Sheet& sheet, const LabOptions& options) {
  const ColumnChoices choices = read_column_choices(options.columns, Origin::laboratory);
  std::vector<Piece> pieces;
  for (const Block& block :
       find_blocks(sheet, Origin::laboratory, [&](const auto& headings) { return heads_a_test(headings, choices); })) {
    if (block.header_row == block.first && choices.size() < 2) break;
    try {
      read_block(sheet, block, choices, options, pieces);
    } catch (const InputError& error) {
      pieces.push_back({{.error = unreadable(error)}});
    }
    check_test_count(pieces.size());
  }
  return pieces;
}

}  // namespace oedo
