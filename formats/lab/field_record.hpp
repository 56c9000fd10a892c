#pragma once

#include "formats/lab/dates.hpp"
#include "formats/lab/lab_file.hpp"
#include "lab/field/record.hpp"

// The readings of plates and piezometers. Everything here throws InputError.
namespace oedo {

struct FieldOptions {
  std::vector<std::string> columns{};  ///< Each "role=NAME" or "role=NAME:unit".
  char decimal_mark = 0;
  /// When the works began: a date for dated readings, or else a time on the readings' own clock. If it is empty they
  /// began at the first date, or at time zero.
  std::string start{};
  bool has_case =
      true;  ///< With none, a gauge at a depth or an offset has no place, and is unused unless it is chosen.
  std::size_t first_row = 1;  ///< What messages call the first row of text.
};

/// All the gauges of a file, as those of one vertical.
lab::FieldRecord read_field_record(const std::string& name, std::string_view bytes, const FieldOptions& options);

/// Each plate of some files, which are given by their names and their bytes. They share one start of the works.
std::vector<lab::Station> read_stations(const std::vector<std::pair<std::string, std::string>>& files,
                                        const FieldOptions& options, Notes& notes);

/// Takes coordinates, the depth of soft ground and the start of the works from a table with a row for each plate.
void describe_stations(const std::string& name, std::string_view bytes, std::vector<lab::Station>& stations,
                       Notes& notes);

/// A time with its unit, from the start of the works, or a date if the record has dates. `option` is for messages.
double read_field_time(std::string_view option, const std::string& text, const lab::FieldRecord& record);

}  // namespace oedo
