#pragma once

#include <optional>
#include <vector>

#include "models/key.hpp"
#include "models/plan_point.hpp"
#include "models/spread.hpp"

namespace oedo {

/// A corner of a polygon, which moves by `drift` for each metre of height where the sides slope.
struct Corner {
  PlanPoint base{};
  PlanPoint drift{};

  [[nodiscard]] PlanPoint at(double level) const { return base + level * drift; }
};

/// The shape of a load: its outline in plan at each level above its base.
struct Footprint {
  enum class Shape { wide, strip, circle, rectangle, polygon, section };
  Shape shape = Shape::wide;
  Spread spread = Spread::boussinesq;
  double half_width = infinity;   ///< Of the base of a strip; the radius of a circle.
  double side_slope = 0;          ///< Run over rise; the flattest of a polygon's.
  double height = infinity;       ///< Of the slopes. Fill above this tops up the crest, and has its outline.
  PlanPoint centre{};             ///< The origin of its own axes. A strip or a section is long in its own y.
  double angle = 0;               ///< Of its own axes, anticlockwise [rad].
  std::vector<Corner> corners{};  ///< Of a rectangle or a polygon, anticlockwise.
  Pairs section{};                ///< x and thickness. The first and the last have no thickness.

  [[nodiscard]] bool is_long() const { return shape == Shape::strip || shape == Shape::section; }
  [[nodiscard]] PlanPoint to_own(PlanPoint place) const { return (place - centre).turned(-angle); }
  [[nodiscard]] PlanPoint to_site(PlanPoint own) const { return centre + own.turned(angle); }

  /// Of a strip or a circle.
  [[nodiscard]] double half_width_at(double level) const;
  /// Of a long shape: the ranges of its own x in which it is thicker than `level`.
  [[nodiscard]] std::vector<Range> ranges_at(double level) const;
  /// Whether a place on the site is within the outline at this level, or on it.
  [[nodiscard]] bool covers(PlanPoint place, double level = 0) const;
  /// How high it reaches over a place; infinite under the crest of a shape that can be topped up.
  [[nodiscard]] double thickness_at(PlanPoint place) const;
  /// The outline at this level, as a shape with upright sides. None if that has no area.
  [[nodiscard]] std::optional<Footprint> crest_at(double level) const;
  /// Places on the site at which it is as thick as anywhere, or has a peak. The first is the nearest to its middle.
  [[nodiscard]] std::vector<PlanPoint> inner_places() const;
  /// The closed outlines at this level, on the site. A long shape is cut off at `reach` each way from abreast of
  /// `near`.
  [[nodiscard]] std::vector<std::vector<PlanPoint>> outlines(double level, PlanPoint near, double reach) const;
};

/// The corners of a polygon whose sides have these slopes, from each corner to the next. The corners may run either
/// way round. None if two sides in one line have different slopes.
std::optional<std::vector<Corner>> sloped_corners(std::vector<PlanPoint> corners, std::vector<double> slopes);

/// Two sides, each by the corner that it starts from, that cross, touch or fold back on each other.
std::optional<std::array<std::size_t, 2>> crossing_sides(const std::vector<PlanPoint>& corners);

/// The level at which the slopes of a shape meet, so that it loses a side or crosses itself; `highest` if they do not
/// meet below that.
double meeting_level(const Footprint& footprint, double highest);

}  // namespace oedo
