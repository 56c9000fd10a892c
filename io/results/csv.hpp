#pragma once

#include <string>
#include <vector>

#include "io/results/columns.hpp"

namespace oedo {

/// A header and then numbers only. A value that is not finite is an empty cell.
std::string write_csv(const std::vector<Column>& columns);

}  // namespace oedo
