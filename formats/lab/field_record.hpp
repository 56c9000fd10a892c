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

lab::FieldRecord read_field_record(const std::string& name, std::string_view bytes, const FieldOptions& options);

/// A time with its unit, from the start of the works, or a date if the record has dates. `option` is for messages.
double read_field_time(std::string_view option, const std::string& text, const lab::FieldRecord& record);

}  // namespace oedo
