#pragma once

#include "lab/fitting.hpp"

namespace oedo::lab {

/// Straight pieces that join at the points (x, y).
struct Polyline {
  Series x{};
  Series y{};
};

/// As few pieces as follow the readings to within their noise, or to 0.01 % of their range, placed by least squares.
/// There must be two readings, and x must rise.
Polyline fit_polyline(Numbers x, Numbers y, std::size_t most_pieces);

}  // namespace oedo::lab
