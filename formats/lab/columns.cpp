#include "formats/lab/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "formats/lab/dates.hpp"
#include "formats/lab/words.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

DataColumn& chosen_column(DataColumns& columns, const ColumnChoice& choice) {
  DataColumn* found = first_where(columns, [&](const auto& one) { return one.name == choice.name; });
  if (found == nullptr)
    found = first_where(columns, [&](const auto& one) { return std::to_string(one.index + 1) == choice.name; });
  if (found == nullptr) found = first_where(columns, [&](const auto& one) { return choice.names(one.heading); });
  if (found != nullptr) return *found;
  throw InputError(fmt::format(R"(there is no column "{}". Choose {}, by name or number.)", choice.name,
                               either(quoted_names(columns))));
}

/// Of the first cells, which are those of consecutive rows. NaN where a cell is no number.
lab::Series first_values(const DataColumn& column, double size = 1) {
  const char mark = decimal_mark_in(column.cells);
  const auto first = std::span(column.cells).first(std::min<std::size_t>(column.cells.size(), 200));
  return transformed(first, [&](Cell cell) { return number_in(cell, mark) * size; });
}

/// Whether the changes are, but for rounding, the steps in the total from the row above, or else from the row below.
bool adds_up_to(const lab::Series& changes, const lab::Series& totals) {
  for (const std::size_t newest_first : {0, 1}) {
    double misfit = 0;
    std::set<float> steps;  // A column that only counts the rows has one size of step.
    double sum = 0;
    for (std::size_t i = 1; i < totals.size(); ++i) {
      const double step = std::abs(totals[i] - totals[i - 1]);
      if (std::isnan(step + changes[i - newest_first])) continue;
      misfit += std::abs(std::abs(changes[i - newest_first]) - step);
      sum += step;
      steps.insert(static_cast<float>(step));
    }
    if (steps.size() >= 3 && misfit < 0.15 * sum) return true;
  }
  return false;
}

struct Statement {
  std::string subject;  ///< The words before the unit. Empty if the unit is only mentioned, as in "a rod of 5 ft".
  std::string unit;
};

/// From such as "All readings in feet" or "Time in days, settlement in mm".
void add_statements(const CellList& cells, std::vector<Statement>& statements) {
  std::string text;
  for (const Cell cell : cells) text += field_text(cell, 200) + " ";
  const std::vector<std::string> words = split(words_of(text.substr(0, 1000)), ' ');
  const bool has_numbers = std::ranges::any_of(cells, looks_numeric);
  std::string subject;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string_view before = i > 0 ? std::string_view(words[i - 1]) : "";
    const std::optional<Unit> unit = is_one_of(words[i], "a|t|l|y") ? std::nullopt : read_unit(words[i]);
    const bool is_length = unit && unit->powers == dimension::length.powers;
    const bool is_last = i + 1 == words.size();
    const bool is_led = is_one_of(before, "in|en|unit|units|einheit|eenheid|unite|unidad|单位");
    if (!unit || (words[i] == "in" && !is_last) || !(is_led || (is_length && (is_last || words[i].size() > 1)))) {
      subject += (subject.empty() ? "" : " ") + words[i];
      continue;
    }
    const bool is_value =
        (has_numbers && !is_one_of(before, "unit|units")) || (!before.empty() && is_digit(before.back()));
    const std::string with_datum = words[i] + " " + (is_last ? "" : words[i + 1]);
    statements.push_back({is_value ? "" : subject, Heading{.unit_text = with_datum, .unit = unit}.has_datum()
                                                       ? std::string(trim(with_datum))
                                                       : words[i]});
    subject.clear();
  }
}

/// The one unit that the statements give a column, or nothing. One that names the column's role comes first.
std::string unit_stated_for(const DataColumn& column, const std::vector<Statement>& statements) {
  for (const bool by_name : {true, false}) {
    std::string found;
    for (const auto& [subject, text] : statements) {
      const Unit unit = read_unit(text).value_or(Unit{});
      // Where a settlement is in millimetres, a thickness of fill is still in metres.
      const bool is_general =
          holds_any(subject, "all|unit|units|readings|values|measurements|alle|einheit|eenheid|unite|unidad|单位") &&
          !holds_any(subject, "fill|depth|depths|dimensions|height|coordinates") &&
          (column.role->series == nullptr || unit.size > 0.1);
      const bool is_named = holds_any(subject, column.role->phrases) || holds(subject, column.heading.words) ||
                            (holds_any(subject, "levels|elevations") && column.moves() &&
                             fit(column.heading, role_named("displacement")) == 0);
      if (unit.powers != column.role->dimension.powers || !(by_name ? is_named : is_general)) continue;
      if (!found.empty() && read_unit(found).value_or(Unit{}).size != unit.size) return "";
      found = text;
    }
    if (!found.empty()) return found;
  }
  return "";
}

}  // namespace

Cell DataColumn::first_cell() const {
  const auto first = std::ranges::find_if(cells, looks_numeric);
  return first == cells.end() ? Cell() : *first;
}

std::string DataColumn::option() const {
  const bool has_place = place != 0 || is("offset") || role->is_piezometer();
  return fmt::format("{}{}={}", role->name, has_place ? fmt::format("@{:g} m", place) : "", key);
}

const DataColumn* column_for(const DataColumns& columns, std::string_view role) {
  return first_where(columns, [&](const DataColumn& column) { return column.is(role); });
}

DataColumns columns_of(const Sheet& sheet, const Block& block, Origin origin) {
  DataColumns columns(block.headings.size());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::string& text = block.headings[i].text;
    const bool is_plain = !text.empty() && text.find_first_of("\"\n:$`\\") == npos &&
                          std::ranges::count(block.headings, text, &Heading::text) == 1;
    const std::string number = std::to_string(i + 1);
    columns[i] = {{text.empty() ? number : text}, block.headings[i], i, is_plain ? text : number};
  }
  // The sample thins out down the rows. A gauge of a site may have few readings, and so its first is sought too.
  CellList cells;
  std::vector<bool> has_value(columns.size());
  for (std::size_t row = block.first, next = row; row < block.end; row = origin == Origin::site ? row + 1 : next) {
    sheet.read(row, cells);
    bool is_wanted = row == next;
    if (is_wanted) next += 1 + (row - block.first) / 200;
    for (std::size_t i = 0; i < std::min(cells.size(), columns.size()); ++i) {
      if (!has_value[i] && has_digit(cells[i])) has_value[i] = is_wanted = true;
    }
    for (std::size_t i = 0; i < columns.size() && is_wanted; ++i) columns[i].cells.push_back(cell_at(cells, i));
  }
  return columns;
}

void apply_choices(DataColumns& columns, const ColumnChoices& choices, Origin origin) {
  for (auto choice = choices.begin(); choice != choices.end(); ++choice) {
    const auto is_alike = [&](const ColumnChoice& other) { return other.role == choice->role; };
    if (origin == Origin::laboratory && choice->role->name != "unused" &&
        std::any_of(choice + 1, choices.end(), is_alike))
      continue;
    DataColumn& column = chosen_column(columns, *choice);
    if (column.role != nullptr)
      throw InputError(fmt::format(R"(the column "{}" is chosen twice. Give it one ⟦--column⟧.)", column.name));
    column.role = choice->role;
    column.place = choice->place;
    column.chosen = true;
    if (choice->unit.empty()) continue;
    if (column.is("displacement") && column.heading.has_datum() && origin == Origin::site)
      column.role = &role_named("level");
    column.heading.unit_text = choice->unit;
    column.heading.unit = read_unit(choice->unit);
  }
}

void find_date_parts(DataColumns& columns, Origin origin) {
  const auto part_of = [](const DataColumn& column) -> const Role* {
    // The parts may share the heading "Date", above such as "dd" and "mm".
    const std::string name = column.heading.words == "date" ? words_of(column.heading.unit_text) : column.heading.words;
    for (const Role& role : roles()) {
      if (role.is_date_field() && is_one_of(name, role.phrases)) return &role;
    }
    return nullptr;
  };
  // "Day" and "Month" may also both be elapsed times, which begin at zero or run past these limits.
  const auto has = [&](std::string_view part, Range range) {
    return column_for(columns, part) != nullptr || std::ranges::any_of(columns, [&](const DataColumn& column) {
             return part_of(column) == &role_named(part) &&
                    std::ranges::all_of(first_values(column), [&](double value) {
                      return std::isnan(value) || (range.contains(value) && value == std::round(value));
                    });
           });
  };
  const bool is_elapsed = origin == Origin::laboratory && has("hour", not_negative) && has("minute", {0, 59});
  if (!is_elapsed && !(has("month", {1, 12}) && (has("day", {1, 31}) || has("year", {1800, 2200})))) return;
  if (!has("year", not_negative) &&
      std::ranges::any_of(columns, [](const DataColumn& one) { return is_date(one.first_cell()); }))
    return;
  for (DataColumn& column : columns) {
    if (column.role == nullptr) column.role = part_of(column);
  }
}

void prefer_totals(DataColumns& columns) {
  for (DataColumn& change : columns) {
    if (change.chosen || !(change.is("displacement") || change.is("change"))) continue;
    const lab::Series changes = first_values(change);
    // A total stands near its change.
    const std::size_t from = change.index - std::min<std::size_t>(change.index, 50);
    for (DataColumn& total : std::span(columns).subspan(from, std::min<std::size_t>(100, columns.size() - from))) {
      const bool is_length = !total.heading.unit || total.heading.unit->powers == dimension::length.powers;
      if (&total == &change || !is_length || (total.role != nullptr && !total.moves())) continue;
      const bool has_units = total.heading.unit && change.heading.unit;
      if (!adds_up_to(changes,
                      first_values(total, has_units ? total.heading.unit->size / change.heading.unit->size : 1)))
        continue;
      if (total.role == nullptr) {
        total.role = &role_named("displacement");
        total.place = change.place;
        if (!total.heading.unit) total.heading.unit = change.heading.unit;
      }
      change.role = nullptr;
      break;
    }
  }
}

void find_time_runs(DataColumns& columns) {
  // A reading belongs to the times on its left, unless the table begins with a reading and ends with a time.
  const auto counts = [](const DataColumn& column) {
    return column.role != nullptr || column.heading.unit.has_value();
  };
  const auto first = std::ranges::find_if(columns, counts);
  if (first == columns.end()) return;
  const bool time_leads = first->tells_time() || !std::find_if(columns.rbegin(), columns.rend(), counts)->tells_time();
  std::set<const Role*> in_run;
  std::size_t run = 0;
  bool follows_reading = false;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    DataColumn& column = columns[time_leads ? i : columns.size() - 1 - i];
    if (column.tells_time() && follows_reading && in_run.contains(column.role)) {
      in_run.clear();
      ++run;
    }
    if (column.tells_time()) in_run.insert(column.role);
    follows_reading = !column.tells_time();
    column.run = run;
  }
}

bool take_stated_units(const Sheet& sheet, const Block& block, DataColumns& columns, Notes& notes) {
  const auto lacks_unit = [](const DataColumn& column) {
    return column.role != nullptr && !column.role->dimension.unit.empty() && !column.heading.unit &&
           column.heading.unit_text.empty() && !has_clock(column.first_cell()) && !is_date(column.first_cell(), true);
  };
  if (std::ranges::none_of(columns, lacks_unit)) return false;
  constexpr std::size_t near = 30;
  std::vector<Statement> statements;
  for (std::size_t row = block.header_row - std::min(block.header_row, near); row < block.end; ++row) {
    if (row == block.first + near && row + near < block.end) row = block.end - near;
    const CellList cells = sheet.title(row);
    if (row != block.header_row && (row < block.first || std::ranges::none_of(cells, looks_numeric)))
      add_statements(cells, statements);
  }
  for (const DataColumn& column : columns) {
    if (column.heading.unit) statements.push_back({"", column.heading.unit_text});
    if (column.role != nullptr || !is_one_of(column.heading.words, "unit|units|einheit|eenheid|unite|unidad|单位"))
      continue;
    for (const Cell cell : column.cells) statements.push_back({"unit", field_text(cell)});
  }
  for (DataColumn& column : columns) {
    const std::string unit = lacks_unit(column) ? unit_stated_for(column, statements) : "";
    if (unit.empty()) continue;
    column.heading.unit = read_unit(column.heading.unit_text = unit);
    notes.push_back(
        Note::info("unit-from-title", {{"column", column.name}, {"unit", unit}, {"option", column.option()}}));
  }
  return std::ranges::any_of(statements, [](const Statement& statement) {
    return holds_any(words_of(statement.unit), "ft|feet|foot|in|inch|inches");
  });
}

void add_up_changes(const DataColumn& column, lab::Series& values, Notes& notes) {
  double sum = 0;
  for (double& value : values) value = std::isnan(value) ? value : (sum += value);
  notes.push_back(Note::info("changes-added-up", {{"column", column.name}}));
}

std::vector<std::string> quoted_names(const DataColumns& columns) {
  constexpr std::size_t most = 40;
  std::vector<std::string> names;
  for (const DataColumn& column : columns) {
    if (names.size() < most) names.push_back('"' + tidy_label(column.name) + '"');
  }
  if (columns.size() > most) names.push_back(fmt::format("{} more", columns.size() - most));
  return names;
}

void note_unused(DataColumns columns, Notes& notes) {
  std::erase_if(columns, [](const DataColumn& column) {
    return column.role != nullptr || (column.heading.text.empty() && std::ranges::all_of(column.cells, is_missing));
  });
  if (!columns.empty()) notes.push_back(Note::info("columns-unused", {{"columns", quoted_names(columns)}}));
}

void note_other_sheets(const std::vector<Sheet>& sheets, const Sheet& read, Notes& notes) {
  DataColumns others;
  for (const Sheet& sheet : sheets) {
    if (&sheet != &read && sheet.size() > 0) others.push_back({{sheet.name}});
  }
  if (!others.empty())
    notes.push_back(Note::warning("one-sheet-read", {{"sheet", read.name}, {"others", quoted_names(others)}}));
}

Note note_of_rows(std::string_view code, Severity severity, const std::vector<std::size_t>& rows, Facts facts) {
  return {std::string(code), severity, concatenated(std::move(facts), row_facts(rows))};
}

}  // namespace oedo
