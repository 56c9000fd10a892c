#pragma once

#include "report/page/figure.hpp"
#include "report/run/run.hpp"

// The plots of what only finite elements know.
namespace oedo::report {

/// Contours in the section; and from the coupled engine, the movement and the horizontal stress.
std::vector<Figure> section_figures(const Run& run);

/// A few fields after the first, in order; or beginning with the middle one, which has the most to show.
std::vector<const Field*> some_fields(const Run& run, bool middle_first);
std::string field_time_name(const Run& run, double seconds);

}  // namespace oedo::report
