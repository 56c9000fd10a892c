#pragma once

#include <map>

#include "formats/lab/field_table.hpp"

// From the cells of a site's table to its record. Errors are InputErrors that do not yet name the file.
namespace oedo {

/// The values of a table, row by row. The table must outlive them.
struct FieldReadings {
  struct Column {
    const DataColumn* of;
    lab::Series values;
  };
  std::string plate{};  ///< Its name, if they are those of one plate and the table names it.
  std::vector<std::size_t> rows{};
  std::map<std::size_t, lab::Series> times{};  ///< For each run of time columns.
  bool are_dated = false;
  std::vector<Column> columns{};
};

/// `mark` is the decimal mark that the user gives, or zero. There is one for each plate that a column names.
std::vector<FieldReadings> read_field_values(FieldTable& table, char mark, Notes& notes);

/// One for each plate that has a column, and one for any other gauges that belong to none.
std::vector<FieldReadings> split_by_plate(const FieldReadings& readings);

/// Puts the plates first, and gives a record that has none a plate with no readings. Returns how many it had.
std::size_t lead_with_plate(lab::FieldRecord& record);

/// `start` is the start of the works, on the clock of the readings.
lab::Station make_station(FieldReadings readings, double start);

}  // namespace oedo
