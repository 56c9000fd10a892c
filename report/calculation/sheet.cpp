#include "report/calculation/sheet.hpp"

#include <algorithm>
#include <cmath>

namespace oedo::report {
namespace {

constexpr int sheet_digits = 5;

std::vector<SheetSection> whole_sheet(const Run& run) {
  return concatenated(sheet_results(run), sheet_working(run));
}

}  // namespace

SheetTable SheetTable::trimmed() const {
  SheetTable kept{title, {}, std::vector<std::vector<SheetValue>>(rows.size())};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (std::ranges::all_of(rows, [i](const auto& row) { return std::isnan(row[i].value) && row[i].words.empty(); }))
      continue;
    kept.columns.push_back(columns[i]);
    for (std::size_t j = 0; j < rows.size(); ++j) kept.rows[j].push_back(rows[j][i]);
  }
  return kept;
}

TextTable SheetTable::text() const {
  TextTable table{
      transformed(columns, [](const Column& column) -> Phrase { return with_unit(column.name, column.unit); })};
  for (const std::vector<SheetValue>& row : rows) {
    table.push_back(transformed(indices_below(row.size()), [&](std::size_t i) {
      if (!row[i].words.empty()) return row[i].words;
      const auto& [name, unit, decimals] = columns[i];
      return decimals ? fixed(row[i].value, unit, *decimals) : number_in(row[i].value, unit, sheet_digits);
    }));
  }
  return table;
}

void add_sections(const std::vector<SheetSection>& sections, Page& page) {
  for (const SheetSection& section : sections) {
    page.divider(section.heading);
    for (const Phrase& paragraph : section.text) page.paragraph(paragraph);
    for (const SheetTable& table : section.tables) {
      if (!table.title.empty()) page.caption(table.title);
      page.table(table.text());
    }
  }
}

Page calculation_page(const Run& run, const Wording& wording) {
  Page page("Calculation sheet: " + run.input.title, wording);
  page.signatures();
  if (run.failure) page.alarm("This run is incomplete. " + word(run.failure));
  for (const Phrase& warning : word(run.notes, Severity::warning)) page.warning(warning);
  add_sections(whole_sheet(run), page);
  add_sections({{"What the simulation assumes", word(run.notes, Severity::note)}}, page);
  return page;
}

Worksheet calculation_worksheet(const Run& run, Units units, const Wording& wording) {
  const auto words = [&](const Phrase& text, SheetCell::Style style = SheetCell::Style::plain) {
    return SheetCell{reword(text.in(units), wording), NAN, style};
  };
  std::vector<SheetRow> rows;
  for (const SheetSection& section : whole_sheet(run)) {
    rows.push_back({words(section.heading, SheetCell::Style::header)});
    for (const Phrase& paragraph : section.text) rows.push_back({words(paragraph)});
    for (const SheetTable& table : section.tables) {
      append(rows, {{}, {words(table.title)}});
      rows.push_back(transformed(table.columns, [&](const SheetTable::Column& column) {
        return words(with_unit(column.name, column.unit), SheetCell::Style::header);
      }));
      for (const std::vector<SheetValue>& row : table.rows) {
        rows.push_back(transformed(indices_below(row.size()), [&](std::size_t i) {
          SheetCell cell = words(row[i].words);
          cell.number = row[i].value / table.columns[i].unit.in(units).size;
          return cell;
        }));
      }
    }
    rows.emplace_back();
  }
  std::vector<double> widths(14, 18);
  widths.front() = 44;
  const std::size_t count = rows.size();
  return {"Calculation",
          {words("Calculation sheet: " + run.input.title, SheetCell::Style::header)},
          widths,
          count,
          [rows = std::move(rows)](std::size_t row) { return rows[row]; }};
}

}  // namespace oedo::report
