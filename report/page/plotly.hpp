#pragma once

#include "formats/results/json.hpp"
#include "report/page/figure.hpp"

namespace oedo::report {

/// Its `name`, and Plotly's `data` and `layout`.
Json to_plotly(const Plot& plot);

}  // namespace oedo::report
