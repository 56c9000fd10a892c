#pragma once

#include "formats/lab/blocks.hpp"
#include "formats/lab/columns.hpp"

namespace oedo {

/// Gives the columns of a table their roles, and leaves their cells to be filled. There is one set of columns, or one
/// for each load step where the steps stand side by side. Throws InputError if two columns could have one role.
std::vector<std::vector<Assigned>> assign_roles(const Delimited& text, const Block& block,
                                                const std::vector<ColumnChoice>& choices, Notes& assumptions);

}  // namespace oedo
