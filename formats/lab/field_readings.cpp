#include "formats/lab/field_readings.hpp"

#include <algorithm>
#include <set>

#include "formats/lab/lab_file.hpp"
#include "formats/lab/words.hpp"

namespace oedo {
namespace {

/// What loggers write where they have no reading.
constexpr std::string_view no_reading = "-999|-999.0|-999.9|-999.25|-9999|-9999.0|-9999.9|-99999";

/// With no unit, times are in days, and lengths that stay small are in metres.
std::string_view usual_site_unit(const DataColumn& column, const lab::Series& values, bool may_be_in_metres) {
  const auto stays_under = [&](double most) {
    return std::ranges::none_of(values, [&](double value) { return std::abs(value) >= most; });
  };
  if (column.is("time")) return stays_under(75'000) ? "days" : "";
  const bool is_length = column.role->dimension.powers == dimension::length.powers;
  return is_length && may_be_in_metres &&
                 stays_under(column.moves() ? 10 : (is_one_of(column.role->name, "easting|northing") ? infinity : 30))
             ? "m"
             : "";
}

/// Such as "damaged" or "flooded", where a reading would be.
void blank_words(Part& part, Notes& notes) {
  std::set<std::size_t> rows;
  std::string example;
  for (DataColumn& column : part.columns) {
    for (std::size_t i = 0; i < column.cells.size() && !column.is("month") && !column.is("plate"); ++i) {
      Cell& cell = column.cells[i];
      if (!is_error(cell) && (is_missing(cell) || has_digit(cell)) && !is_one_of(cell.text(), no_reading)) continue;
      if (rows.empty()) example = field_text(cell);
      rows.insert(part.rows[i]);
      cell = {};
    }
  }
  if (!rows.empty())
    notes.push_back(
        note_of_rows("words-for-readings", Severity::warning, {rows.begin(), rows.end()}, {{"cell", example}}));
}

/// A row with no name belongs to the plate above it.
std::vector<FieldReadings> split_by_name(const FieldReadings& all, const DataColumn& names) {
  std::vector<FieldReadings> plates;
  std::map<std::string, std::size_t> places;
  std::size_t current = 0;
  for (std::size_t i = 0; i < all.rows.size(); ++i) {
    if (const Cell name = names.cells[i]; plates.empty() || !is_missing(name)) {
      current = places.emplace(plate_key(name.text()), plates.size()).first->second;
      if (current == plates.size()) {
        plates.push_back({.plate = tidy_label(field_text(name)), .are_dated = all.are_dated});
        for (const FieldReadings::Column& column : all.columns) plates.back().columns.push_back({column.of, {}});
      }
      check_test_count(plates.size());
    }
    FieldReadings& own = plates[current];
    own.rows.push_back(all.rows[i]);
    for (const auto& [run, times] : all.times) own.times[run].push_back(times[i]);
    for (std::size_t j = 0; j < all.columns.size(); ++j) own.columns[j].values.push_back(all.columns[j].values[i]);
  }
  return plates;
}

}  // namespace

std::vector<FieldReadings> read_field_values(FieldTable& table, char mark, Notes& notes) {
  blank_words(table.part, notes);
  DataColumns& columns = table.part.columns;
  ValueReader reader(
      table.part, Origin::site, mark,
      [&](const DataColumn& column, const lab::Series& values) {
        return usual_site_unit(column, values, table.may_be_in_metres);
      },
      notes);
  FieldReadings all{.rows = table.part.rows};
  std::map<std::size_t, DataColumns> runs;
  const auto order = std::ranges::find_if(
      columns, [](const DataColumn& one) { return is_one_of(one.heading.unit_text, "dmy|mdy|ymd"); });
  for (DataColumn& column : columns) {
    if (column.is("date") && !column.chosen && order != columns.end())
      column.heading.unit_text = order->heading.unit_text;
    if (column.tells_time()) runs[column.run].push_back(column);
    if (!column.tells_time() && !column.is("plate")) all.columns.push_back({&column, reader.quantities(column)});
  }
  for (auto& [run, time_columns] : runs) {
    ValueReader::Times times = reader.times(std::move(time_columns));
    all.are_dated = all.are_dated || times.are_dates;
    all.times[run] = std::move(times.seconds);
  }
  reader.require_units();
  const DataColumn* names = column_for(columns, "plate");
  return names == nullptr ? std::vector{all} : split_by_name(all, *names);
}

std::vector<FieldReadings> split_by_plate(const FieldReadings& readings) {
  std::vector<std::string> names;
  bool has_others = false;
  for (const auto& [column, values] : readings.columns) {
    if (is_plate(*column)) names.push_back(column->plate);
    has_others = has_others || (column->role->is_gauge() && column->plate.empty());
  }
  if (names.size() < 2) {
    std::vector one{readings};
    if (readings.plate.empty() && !names.empty()) one.front().plate = names.front();
    return one;
  }
  if (has_others) names.emplace_back();
  return transformed(names, [&](const std::string& name) {
    FieldReadings own{
        readings.plate.empty() ? name : readings.plate + " " + name, readings.rows, {}, readings.are_dated};
    for (const FieldReadings::Column& column : readings.columns) {
      const bool is_for_all = column.of->plate.empty() && !column.of->role->is_gauge();
      if (column.of->plate != name && !is_for_all) continue;
      own.columns.push_back(column);
      own.times.insert(*readings.times.find(column.of->run));
    }
    return own;
  });
}

}  // namespace oedo
