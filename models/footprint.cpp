#include "models/footprint.hpp"

#include <algorithm>
#include <cmath>

#include "models/lists.hpp"

namespace oedo {
namespace {

double distance_to_side(PlanPoint place, PlanPoint from, PlanPoint to) {
  const PlanPoint side = to - from;
  const double share = std::clamp(dot(place - from, side) / (dot(side, side) + 1e-300), 0.0, 1.0);
  return (place - from - share * side).length();
}

std::vector<PlanPoint> corners_at(const Footprint& footprint, double level) {
  return transformed(footprint.corners, [&](const Corner& one) { return one.at(std::min(level, footprint.height)); });
}

/// Positive if the corners run anticlockwise.
double signed_area(const std::vector<PlanPoint>& corners) {
  double area = 0;
  for (std::size_t i = 2; i < corners.size(); ++i)
    area += cross(corners[i - 1] - corners[0], corners[i] - corners[0]) / 2;
  return area;
}

/// A ray from a place inside crosses the sides an odd number of times.
bool polygon_holds(const std::vector<PlanPoint>& corners, PlanPoint place) {
  bool inside = false;
  PlanPoint from = corners.back();
  for (const PlanPoint to : corners) {
    if (distance_to_side(place, from, to) <= same_place) return true;
    if ((from.y > place.y) != (to.y > place.y) && (cross(to - from, place - from) > 0) == (to.y > from.y))
      inside = !inside;
    from = to;
  }
  return inside;
}

/// The highest level up to `highest` at which something holds that holds at the base, and that fails from some level
/// on.
template <class Test>
double highest_level(double highest, const Test& holds) {
  if (holds(highest)) return highest;
  double low = 0;
  for (int halving = 0; halving < 30; ++halving) (holds((low + highest) / 2) ? low : highest) = (low + highest) / 2;
  return low;
}

}  // namespace

double Footprint::half_width_at(double level) const {
  return std::max(half_width - side_slope * std::min(level, height), 0.0);
}

std::vector<Range> Footprint::ranges_at(double level) const {
  if (shape == Shape::strip) return {{-half_width_at(level), half_width_at(level)}};
  std::vector<Range> ranges;
  for (std::size_t i = 1; i < section.size(); ++i) {
    const auto [from, before] = section[i - 1];
    const auto [to, after] = section[i];
    if ((before > level) == (after > level)) continue;
    const double x = std::lerp(from, to, (level - before) / (after - before));
    if (after > level) ranges.push_back({x, x});
    ranges.back().high = x;
  }
  return ranges;
}

bool Footprint::covers(PlanPoint place, double level) const {
  if (shape == Shape::wide) return true;
  const PlanPoint own = to_own(place);
  if (shape == Shape::circle) return own.length() <= half_width_at(level) + same_place;
  if (!is_long()) return polygon_holds(corners_at(*this, level), own);
  return std::ranges::any_of(ranges_at(level), [&](const Range& range) {
    return Range{range.low - same_place, range.high + same_place}.contains(own.x);
  });
}

double Footprint::thickness_at(PlanPoint place) const {
  if (!covers(place)) return 0;
  if (covers(place, std::min(height, 1e9))) return infinity;
  return highest_level(height, [&](double level) { return covers(place, level); });
}

std::optional<Footprint> Footprint::crest_at(double level) const {
  constexpr double least_width = 1e-3;
  Footprint crest{shape, spread, half_width_at(level), 0, infinity, centre, angle};
  const std::vector<PlanPoint> outline = corners_at(*this, level);
  crest.corners = transformed(outline, [](PlanPoint corner) { return Corner{corner}; });
  if (shape != Shape::section) {
    const bool has_area = corners.empty() ? crest.half_width > least_width : signed_area(outline) > least_width;
    return has_area ? std::optional(crest) : std::nullopt;
  }
  crest.height = 1;
  for (const Range& range : ranges_at(level * (1 - 1e-9))) {
    if (range.high - range.low > least_width)
      append(crest.section, {{range.low, 0}, {range.low, 1}, {range.high, 1}, {range.high, 0}});
  }
  return crest.section.empty() ? std::nullopt : std::optional(crest);
}

std::vector<PlanPoint> Footprint::inner_places() const {
  constexpr double inset = 1e-3;
  std::vector<PlanPoint> places;
  if (shape == Shape::section) {
    const std::vector<Range> crests = ranges_at(height * (1 - 1e-9));
    places.push_back({(crests.front().low + crests.front().high) / 2});
    for (std::size_t i = 1; i + 1 < section.size(); ++i)
      places.push_back({section[i][0] + (section[i + 1][0] > section[i][0] ? inset : -inset)});
  } else if (corners.empty()) {
    places.emplace_back();
  } else {
    const std::vector<PlanPoint> top = corners_at(*this, height < infinity ? height : 0);
    PlanPoint mean;
    for (const PlanPoint corner : top) mean = mean + 1 / static_cast<double>(top.size()) * corner;
    if (polygon_holds(top, mean)) places.push_back(mean);
    PlanPoint from = top.back();
    for (const PlanPoint to : top) {
      const PlanPoint side = to - from;
      places.push_back(from + 0.5 * side + inset / (side.length() + 1e-300) * side.turned(pi / 2));
      from = to;
    }
  }
  return transformed(places, [&](PlanPoint own) { return to_site(own); });
}

std::vector<std::vector<PlanPoint>> Footprint::outlines(double level, PlanPoint near, double reach) const {
  constexpr std::size_t circle_sides = 72;
  std::vector<std::vector<PlanPoint>> all;
  if (is_long()) {
    const double y = to_own(near).y;
    for (const auto [low, high, open] : ranges_at(level))
      all.push_back({{low, y - reach}, {high, y - reach}, {high, y + reach}, {low, y + reach}});
  } else if (shape == Shape::circle) {
    all.push_back(transformed(indices_below(circle_sides), [&](std::size_t i) {
      return PlanPoint{half_width_at(level)}.turned(2 * pi * static_cast<double>(i) / circle_sides);
    }));
  } else if (shape != Shape::wide) {
    all.push_back(corners_at(*this, level));
  }
  for (std::vector<PlanPoint>& outline : all) {
    outline = transformed(outline, [&](PlanPoint own) { return to_site(own); });
    outline.push_back(outline.front());
  }
  return all;
}

/// A corner moves inward from each of its two sides by that side's slope.
std::optional<std::vector<Corner>> sloped_corners(std::vector<PlanPoint> corners, std::vector<double> slopes) {
  if (signed_area(corners) < 0) {
    std::reverse(corners.begin() + 1, corners.end());
    std::ranges::reverse(slopes);
  }
  const std::size_t count = corners.size();
  const auto direction = [&](std::size_t side) {
    const PlanPoint way = corners[(side + 1) % count] - corners[side];
    return 1 / way.length() * way;
  };
  std::vector<Corner> sloped;
  for (std::size_t after = 0; after < count; ++after) {
    const std::size_t before = (after + count - 1) % count;
    const double turn = cross(direction(before), direction(after));
    const bool is_straight = std::abs(turn) < 1e-7;
    if (is_straight && slopes[before] != slopes[after]) return std::nullopt;
    sloped.push_back(
        {corners[after], is_straight
                             ? slopes[after] * direction(after).turned(pi / 2)
                             : 1 / turn * (slopes[before] * direction(after) - slopes[after] * direction(before))});
  }
  return sloped;
}

std::optional<std::array<std::size_t, 2>> crossing_sides(const std::vector<PlanPoint>& corners) {
  const std::size_t count = corners.size();
  for (std::size_t j = 1; j < count; ++j) {
    const PlanPoint c = corners[j];
    const PlanPoint d = corners[(j + 1) % count];
    for (std::size_t i = 0; i < j; ++i) {
      const PlanPoint a = corners[i];
      const PlanPoint b = corners[i + 1];
      const auto touches = [](PlanPoint place, PlanPoint from, PlanPoint to) {
        return distance_to_side(place, from, to) <= same_place;
      };
      // Neighbours share one corner.
      const bool b_is_c = j == i + 1;
      const bool d_is_a = i == 0 && j + 1 == count;
      const bool meet =
          (!b_is_c && (touches(b, c, d) || touches(c, a, b))) || (!d_is_a && (touches(a, c, d) || touches(d, a, b)));
      const auto parts = [](PlanPoint from, PlanPoint to, PlanPoint one, PlanPoint other) {
        const double margin = square(same_place * (to - from).length());
        return cross(to - from, one - from) * cross(to - from, other - from) < -margin;
      };
      if (meet || (!b_is_c && !d_is_a && parts(a, b, c, d) && parts(c, d, a, b))) return std::array{i, j};
    }
  }
  return std::nullopt;
}

double meeting_level(const Footprint& footprint, double highest) {
  if (footprint.side_slope == 0) return highest;
  if (footprint.corners.empty()) return std::min(footprint.half_width / footprint.side_slope, highest);
  const std::vector<PlanPoint> base = corners_at(footprint, 0);
  const auto is_whole = [&](double level) {
    const std::vector<PlanPoint> outline = corners_at(footprint, level);
    for (std::size_t i = 0, before = base.size() - 1; i < base.size(); before = i++) {
      if (dot(outline[i] - outline[before], base[i] - base[before]) <= 0) return false;
    }
    return signed_area(outline) > 0 && !crossing_sides(outline);
  };
  // A narrow neck may close, pass through itself and look whole again, so the levels are tried from below.
  constexpr int trials = 16;
  for (int i = 1; i <= trials; ++i) {
    if (!is_whole(highest * i / trials)) return highest_level(highest * i / trials, is_whole);
  }
  return highest;
}

}  // namespace oedo
