#pragma once

#include "report/reduction/reduction.hpp"

namespace oedo {

/// print.html: A4 pages for each specimen, with no script.
std::string print_sheets(const std::string& source, const Reductions& tests, Units units, const Wording& wording);

}  // namespace oedo
