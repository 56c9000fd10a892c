#pragma once

#include "formats/lab/field_table.hpp"

namespace oedo {

/// Sets the times, gauges and fill of `record`, with one value for each row of a table whose columns have their roles.
/// A missing one is NaN. Dated times count from the epoch, which is the first date. Throws InputError.
void read_field_values(FieldTable& table, char decimal_mark, lab::FieldRecord& record);

}  // namespace oedo
