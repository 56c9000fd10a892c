#pragma once

#include "solver/problem.hpp"
#include "solver/solution.hpp"

// What an engineer asks of a site, beyond its settlement.
namespace oedo {

/// The thickness of fill that had to be brought, on the centre line: the greatest at the end of any stage.
double fill_needed(const Solution& solution);

/// The thickness of the surface layer of a bare surface; zero if there is none.
double surface_layer_depth(const Problem& problem);

struct SettlementAt {
  double settlement = NAN;
  PlanPoint position{};
};

/// The greatest of the main vertical and of those that the case asks for. The line of the offsets does not count. It is
/// NaN if one has broken down.
SettlementAt greatest_residual(const Problem& problem, const Solution& solution);
/// The same at the end of the run: the greatest settlement, or with a `sign` of -1 the greatest heave.
SettlementAt greatest_settlement(const Problem& problem, const Solution& solution, double sign = 1);

/// Two of Survey::points at the end of the run.
struct PointPair {
  std::size_t first = 0;
  std::size_t second = 0;
  double distance = NAN;
  double differential = NAN;  ///< The settlement of the second less that of the first.
  double residual_differential = NAN;

  [[nodiscard]] double distortion() const { return std::abs(differential) / distance; }
  [[nodiscard]] double residual_distortion() const { return std::abs(residual_differential) / distance; }
};

/// Every two that are at different places on the same surface: the ground, or floors of one depth.
std::vector<PointPair> point_pairs(const Problem& problem, const Solution& solution);

/// The greatest of one measure on any line.
struct LinePeak {
  Peak peak{};
  std::size_t line = 0;
};
LinePeak greatest_on_lines(const Solution& solution, Peak LineResult::*measure);

}  // namespace oedo
