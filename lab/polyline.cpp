#include "lab/fitting.hpp"

#include <algorithm>

#include "models/constants.hpp"

namespace oedo::lab {
namespace {

struct Split {
  std::size_t corner = 0;
  double gain = 0;  ///< The fall in the sum of squares.
};

Split best_split(const RunningFit& fits, std::size_t first, std::size_t last) {
  Split best;
  const double whole = fits.squares(first, last);
  for (std::size_t corner = first + 1; corner < last; ++corner) {
    const double gain = whole - fits.squares(first, corner) - fits.squares(corner, last);
    if (gain > best.gain) best = {corner, gain};
  }
  return best;
}

/// Splits the piece that gains most by it, unless that gain is less than `least` or one of `per_reading` for each.
bool split_a_piece(const RunningFit& fits, std::vector<std::size_t>& corners, double least, double per_reading) {
  Split best;
  std::size_t place = 0;
  for (std::size_t n = 1; n < corners.size(); ++n) {
    const Split own = best_split(fits, corners[n - 1], corners[n]);
    if (own.gain <= std::max({best.gain, least, per_reading * static_cast<double>(corners[n] - corners[n - 1])}))
      continue;
    best = own;
    place = n;
  }
  if (place > 0) corners.insert(corners.begin() + static_cast<long>(place), best.corner);
  return place > 0;
}

/// Moves each corner to its best reading between its neighbours, or removes it if it gains less than `least`.
void settle_corners(const RunningFit& fits, std::vector<std::size_t>& corners, double least) {
  for (std::size_t n = 1; n + 1 < corners.size(); ++n) {
    const Split own = best_split(fits, corners[n - 1], corners[n + 1]);
    corners[n] = own.corner;
    if (own.gain <= least) corners.erase(corners.begin() + static_cast<long>(n--));
  }
}

/// A corner may lie between two readings, so each is put where the lines of its pieces meet, if that is near.
Series corner_places(Numbers x, const RunningFit& fits, const std::vector<std::size_t>& corners) {
  Series places{x.front()};
  for (std::size_t n = 1; n + 1 < corners.size(); ++n) {
    const std::size_t at = corners[n];
    const Line before = fits.over(corners[n - 1], at - 1, at).line();
    const double meeting = x[at] + before.meets(fits.over(at + 1, corners[n + 1], at).line());
    const bool clear = at >= corners[n - 1] + 3 && at + 3 <= corners[n + 1];
    places.push_back(clear && meeting > x[at - 1] && meeting < x[at + 1] ? meeting : x[at]);
  }
  places.push_back(x.back());
  return places;
}

/// Least squares for the heights of the corners. Its normal equations are tridiagonal.
Series corner_heights(Numbers x, Numbers y, const Series& places) {
  Series diagonal(places.size());
  Series beside(places.size());
  Series heights(places.size());
  for (std::size_t i = 0, n = 0; i < x.size(); ++i) {
    while (n + 2 < places.size() && x[i] > places[n + 1]) ++n;
    const double share = (x[i] - places[n]) / (places[n + 1] - places[n]);
    diagonal[n] += square(1 - share);
    diagonal[n + 1] += square(share);
    beside[n] += share * (1 - share);
    heights[n] += (1 - share) * y[i];
    heights[n + 1] += share * y[i];
  }
  for (std::size_t n = 1; n < places.size(); ++n) {
    diagonal[n] -= square(beside[n - 1]) / diagonal[n - 1];
    heights[n] -= heights[n - 1] * beside[n - 1] / diagonal[n - 1];
  }
  heights.back() /= diagonal.back();
  for (std::size_t n = places.size() - 1; n-- > 0;)
    heights[n] = (heights[n] - beside[n] * heights[n + 1]) / diagonal[n];
  return heights;
}

}  // namespace

Polyline fit_polyline(Numbers x, Numbers y, std::size_t most_pieces) {
  constexpr double resolution = 1e-4;  // Of the range.
  constexpr double least_gain = 50;    // A corner must lower the sum of squares by so many variances of the noise.
  const double negligible = square(resolution * extent(y)) / 10;
  const double telling = least_gain * std::max(square(noise(x, y)), negligible);
  const RunningFit fits(x, y);
  std::vector<std::size_t> corners{0, x.size() - 1};
  for (std::size_t count = 1; count < most_pieces && split_a_piece(fits, corners, telling, negligible);) ++count;
  for (int sweep = 0; sweep < 3; ++sweep) settle_corners(fits, corners, telling);
  const Series places = corner_places(x, fits, corners);
  return {places, corner_heights(x, y, places)};
}

}  // namespace oedo::lab
