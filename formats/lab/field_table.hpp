#pragma once

#include "formats/lab/columns.hpp"

namespace oedo {

struct FieldTable {
  Part part{};
  bool may_be_in_metres = false;  ///< Nothing in the file speaks against that, for a length with no unit.
};

/// Whether it is of a plate on the centre line.
bool is_plate(const DataColumn& column);

/// The cells of a site's readings, with a time and at least one plate. Throws InputError.
FieldTable read_field_table(const std::vector<Sheet>& sheets, const ColumnChoices& choices, bool has_case,
                            Notes& notes);

}  // namespace oedo
