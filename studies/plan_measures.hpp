#pragma once

#include <string>
#include <vector>

#include "models/note.hpp"
#include "solver/site_results.hpp"

// What the further verticals of a site come to, as a summary and a sweep both give it.
namespace oedo::studies {

struct PlanMeasure {
  const char* name;
  double (*value)(const Problem& problem, const Solution& solution);
};

/// Those that the problem's points, lines and grid give.
std::vector<PlanMeasure> plan_measures(const Problem& problem);

/// Such as "offset2" or "point1", for one of Row::verticals.
std::string vertical_name(std::size_t offsets, std::size_t which);

/// The pair of points for which a measure is greatest in size. Its numbers are NaN if there is none.
PointPair greatest_pair(const Problem& problem, const Solution& solution, double (*measure)(const PointPair&));

/// What is assumed of loads in plan, and where the settlement has a step that real ground would not have.
Notes plan_notes(const Problem& problem, const Solution& solution);

}  // namespace oedo::studies
