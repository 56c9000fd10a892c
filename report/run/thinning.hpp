#pragma once

#include "report/page/figure.hpp"

namespace oedo::report {

/// Leaves out the points of its lines that a reader could not miss. It keeps every corner, and enough to point at.
void thin_lines(Plot& plot);

}  // namespace oedo::report
