#pragma once

#include "solver/problem.hpp"

namespace oedo {

/// Solves a vertical at each of these distances along a line.
using SettleAlong = std::function<std::vector<Station>(const std::vector<double>& distances)>;

/// Chooses the verticals of a line, and measures it. The choice depends on the line, the base length L and the site
/// alone. They stand L/2 apart, on both sides of each step, and L/8 apart around each greatest value.
LineResult survey_line(const Problem& problem, const SurveyLine& line, const SettleAlong& settle);

}  // namespace oedo
