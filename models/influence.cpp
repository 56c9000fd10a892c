#include "models/influence.hpp"

#include <algorithm>
#include <cmath>

namespace oedo {
namespace {

using Shape = Footprint::Shape;

/// The share of the whole stress by which a piece of the table may be in doubt before it is halved for the last time.
constexpr double table_tolerance = 2e-5;

/// In the 2:1 rule a width B spreads to B + z, and nothing arrives outside that.
double two_to_one_share(double width, double from_middle, double depth) {
  return std::abs(from_middle) <= (width + depth) / 2 + same_place ? width / (width + depth) : 0;
}

double long_share(Spread spread, const Range& range, double x, double depth) {
  if (spread == Spread::two_to_one)
    return two_to_one_share(range.high - range.low, x - (range.low + range.high) / 2, depth);
  return strip_edge_share(spread, range.high - x, depth) - strip_edge_share(spread, range.low - x, depth);
}

/// Each side adds the triangle between it and the vertical, with the sign of the way in which it runs round that.
double polygon_share(const Footprint& footprint, double level, PlanPoint own, double depth) {
  double sum = 0;
  PlanPoint from = footprint.corners.back().at(level) - own;
  for (const Corner& corner : footprint.corners) {
    const PlanPoint to = corner.at(level) - own;
    const PlanPoint along = 1 / ((to - from).length() + 1e-300) * (to - from);
    const double distance = cross(from, along);
    sum += triangle_share(footprint.spread, distance, dot(to, along), depth) -
           triangle_share(footprint.spread, distance, dot(from, along), depth);
    from = to;
  }
  return sum;
}

double share_in_own_axes(const Footprint& footprint, double level, PlanPoint own, double depth) {
  if (footprint.shape == Shape::wide) return 1;
  depth = std::max(depth, 1e-9);
  level = std::min(level, footprint.height);
  const double half_width = footprint.half_width_at(level);
  const bool by_rule = footprint.spread == Spread::two_to_one;
  if (footprint.shape == Shape::strip) return long_share(footprint.spread, {-half_width, half_width}, own.x, depth);
  if (footprint.shape == Shape::section) {
    double sum = 0;
    for (const Range& range : footprint.ranges_at(level)) sum += long_share(footprint.spread, range, own.x, depth);
    return sum;
  }
  if (footprint.shape == Shape::circle) {
    return by_rule ? square(two_to_one_share(2 * half_width, own.length(), depth))
                   : circle_share(footprint.spread, half_width, own.length(), depth);
  }
  if (!by_rule) return polygon_share(footprint, level, own, depth);
  const PlanPoint diagonal = footprint.corners[2].at(level) - footprint.corners[0].at(level);
  const PlanPoint from_middle = own - footprint.corners[0].at(level) - 0.5 * diagonal;
  return two_to_one_share(diagonal.x, from_middle.x, depth) * two_to_one_share(diagonal.y, from_middle.y, depth);
}

/// Between these the outline moves evenly.
std::vector<double> levels_of_kinks(const Footprint& footprint) {
  std::vector<double> levels{0};
  for (const auto& [x, thickness] : footprint.section) levels.push_back(thickness);
  if (footprint.side_slope > 0) levels.push_back(footprint.height);
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  return levels;
}

}  // namespace

double share_of_pressure(const Footprint& footprint, double level, PlanPoint place, double depth) {
  return share_in_own_axes(footprint, level, footprint.to_own(place), depth);
}

/// Adaptive Simpson's rule. `shares` are those at the bottom, the middle and the top of the levels. The last piece is
/// always one that starts at the top of what has been tabulated.
template <class Share>
void Influence::tabulate(const Share& share, Range levels, const std::array<double, 3>& shares, double allowed) {
  const auto [low, middle, high] = shares;
  const double half = (levels.high - levels.low) / 2;
  const std::array lower{low, share(levels.low + half / 2), middle};
  const std::array upper{middle, share(levels.high - half / 2), high};
  const double miss = std::max(std::abs(lower[1] - (3 * low + 6 * middle - high) / 8),
                               std::abs(upper[1] - (3 * high + 6 * middle - low) / 8));
  if (2 * half * miss > allowed) {
    tabulate(share, {levels.low, levels.low + half}, lower, allowed);
    tabulate(share, {levels.low + half, levels.high}, upper, allowed);
    return;
  }
  for (const auto& [first, second, third] : {lower, upper}) {
    Piece& piece = pieces_.back();
    piece.stress_terms = {first, (4 * second - 3 * first - third) / (2 * half),
                          2 * (first - 2 * second + third) / (3 * square(half))};
    pieces_.push_back({piece.level + half, piece.stress + half * (first + 4 * second + third) / 6});
  }
}

Influence::Influence(const Footprint& footprint, PlanPoint place, double depth) : pieces_(1) {
  const PlanPoint own = footprint.to_own(place);
  const auto share = [&](double level) { return share_in_own_axes(footprint, level, own, depth); };
  const std::vector<double> levels = levels_of_kinks(footprint);
  double scale = 1e-6;
  for (std::size_t i = 1; i < levels.size(); ++i) {
    // The share jumps at the level of a berm, so each end is taken from within.
    const double low = levels[i - 1];
    const double high = levels[i];
    const std::array shares{share(low), share((low + high) / 2), share(std::nextafter(high, low))};
    scale = std::max(scale, shares[0]);
    tabulate(share, {low, high}, shares, table_tolerance * scale * levels.back());
  }
  pieces_.back().stress_terms = {share(levels.back())};
}

}  // namespace oedo
