#pragma once

#include "report/run/run.hpp"

// The further verticals of a site: its offsets, points, lines and grid.
namespace oedo::report {

/// Such as "x = 5 m, y = 15 m".
Phrase place_text(PlanPoint place);
/// Such as "1 in 250".
std::string one_in(double slope);
/// Whether the main vertical is better named by its place than as the centre line.
bool is_plan_site(const Problem& problem);

Phrases plan_answers(const Run& run);
void add_plan_summary(const Run& run, Json& summary);
/// Of the points, their pairs, the lines and the grid, as far as the run has them.
std::vector<Table> plan_tables(const Run& run);
/// Only a header if there are no points.
TextTable point_table(const Run& run);

// In plan_figures.cpp. Each has no plots if the case has no such thing.
Figure plan_of_loads(const Run& run);
Figure settlement_contours(const Run& run);
Figure residual_contours(const Run& run);
/// One for each line, or the trough of the offsets.
std::vector<Figure> line_figures(const Run& run);

/// The settlement along the line of the offsets at one of SurveyResults::times, against x. It is mirrored if the
/// trough is symmetrical, and empty if there is no such line.
Series trough_of(const Run& run, std::size_t time);

}  // namespace oedo::report
