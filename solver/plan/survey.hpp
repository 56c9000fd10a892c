#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "models/plan_point.hpp"

// The verticals of a site besides its main one: which are wanted, and what they give.
namespace oedo {

struct NamedPoint {
  PlanPoint position{};
  std::string name{};
};

/// oedo chooses the verticals along it.
struct SurveyLine {
  PlanPoint from{};
  PlanPoint to{};
  std::string name{};
  /// It runs through the offsets, and serves only for their steepest slope. So it has no more verticals than that
  /// needs.
  bool is_of_offsets = false;

  [[nodiscard]] double length() const { return (to - from).length(); }
  [[nodiscard]] PlanPoint at(double distance) const { return from + distance / length() * (to - from); }
};

struct Survey {
  std::vector<double> offsets{};  ///< Along x, from the main vertical.
  std::vector<NamedPoint> points{};
  std::vector<SurveyLine> lines{};
  std::vector<double> grid_x{};  ///< The grid has each of these at each of `grid_y`.
  std::vector<double> grid_y{};
  double slope_length = 5;  ///< The base length of a slope or a change of gradient.

  /// The offsets and the points. Each has a settlement in every row.
  [[nodiscard]] std::size_t named() const { return offsets.size() + points.size(); }
  /// Of one of those.
  [[nodiscard]] PlanPoint position(std::size_t which, PlanPoint main) const {
    return which < offsets.size() ? main + PlanPoint{offsets[which]} : points[which - offsets.size()].position;
  }
  [[nodiscard]] bool is_empty() const { return named() == 0 && lines.empty() && grid_x.empty(); }
  /// Whether there is more than the offsets and their line.
  [[nodiscard]] bool is_in_plan() const {
    return !points.empty() || !grid_x.empty() || (!lines.empty() && !lines.back().is_of_offsets);
  }
};

/// A vertical of a line or of the grid. What it does not have, or broke down before, is NaN.
struct Station {
  PlanPoint position{};
  double distance = 0;                ///< Along its line.
  std::vector<double> settlements{};  ///< At each of SurveyResults::times.
  double residual = NAN;

  [[nodiscard]] double settlement() const { return settlements.back(); }
};

/// The greatest size of something along a line.
struct Peak {
  double size = NAN;
  double distance = NAN;  ///< Of the middle of the stretch over which it is measured.
};

/// Where neighbouring verticals differ in kind, so that the settlement jumps.
struct SettlementStep {
  enum class Cause { drains_end, drained_layer_ends, pit_wall };
  Cause cause = Cause::drains_end;
  double distance = 0;
  double size = 0;  ///< The greatest at any of SurveyResults::times.
};

struct LineResult {
  std::vector<Station> stations{};  ///< In order.
  // With L the base length: |s(x + L) - s(x)| / L, and |s(x - L) - 2 s(x) + s(x + L)| / L.
  Peak slope{};
  Peak gradient_change{};
  Peak residual_slope{};
  Peak residual_gradient_change{};
  std::vector<SettlementStep> steps{};
};

struct SurveyResults {
  std::vector<double> times{};  ///< Some ends of stages and output times, and always the end of the run.
  std::vector<LineResult> lines{};
  std::vector<Station> grid{};  ///< With x running fastest.
  std::size_t verticals = 0;    ///< How many were solved, besides the main one.
};

}  // namespace oedo
