#pragma once

#include "formats/lab/delimited.hpp"
#include "lab/test.hpp"

namespace oedo {

/// Takes the project, the sample, the date and the like from a row above the header, if it names any plainly.
void read_identity_row(const Fields& fields, lab::Identity& identity);

}  // namespace oedo
