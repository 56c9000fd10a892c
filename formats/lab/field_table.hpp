#pragma once

#include "formats/lab/field_columns.hpp"

namespace oedo {

/// The cells of a site's readings, which are views of the text that they came from.
struct FieldTable {
  std::vector<FieldColumn> columns{};  ///< None if there is no table.
  std::vector<std::size_t> rows{};     ///< The number of each in the file.
  bool is_named = false;               ///< Its header names a time and a plate.
  Notes warnings{};
};

/// The table in a text, with or without a header. Throws InputError.
FieldTable find_field_table(std::string_view text, const std::vector<FieldChoice>& choices, std::size_t first_row);

/// Such as "row 4" or "rows 4, 9, 12 and 20 more".
std::string name_rows(const std::vector<std::size_t>& rows);

}  // namespace oedo
