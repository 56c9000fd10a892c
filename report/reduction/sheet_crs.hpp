#pragma once

#include "lab/reduction.hpp"
#include "report/page/figure.hpp"
#include "text/format.hpp"

namespace oedo::report {

/// What a CRS test shows where it first reaches each round effective stress. Only that column is in these units yet.
TextTable round_stress_table(const lab::Reduction& test, Units units);

}  // namespace oedo::report
