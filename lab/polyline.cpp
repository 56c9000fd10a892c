#include "lab/fitting.hpp"

#include <algorithm>

#include "models/constants.hpp"

namespace oedo::lab {
namespace {

class Pieces {
 public:
  Pieces(Numbers x, Numbers y) : x_(x), fits_(x, y), corners_{0, x.size() - 1} {}

  /// Splits the piece that gains most by it, unless that gain is less than `least` or one of `per_reading` for each.
  bool split(double least, double per_reading) {
    Split best;
    std::size_t place = 0;
    for (std::size_t n = 1; n < corners_.size(); ++n) {
      const Split own = best_split(corners_[n - 1], corners_[n]);
      if (own.gain <= std::max({best.gain, least, per_reading * static_cast<double>(corners_[n] - corners_[n - 1])}))
        continue;
      best = own;
      place = n;
    }
    if (place > 0) corners_.insert(corners_.begin() + static_cast<long>(place), best.corner);
    return place > 0;
  }

  /// Moves each corner to its best reading between its neighbours, or removes it if it gains less than `least`.
  void settle(double least) {
    for (std::size_t n = 1; n + 1 < corners_.size(); ++n) {
      const Split own = best_split(corners_[n - 1], corners_[n + 1]);
      corners_[n] = own.corner;
      if (own.gain <= least) corners_.erase(corners_.begin() + static_cast<long>(n--));
    }
  }

  /// A corner may lie between two readings, so each is put where the lines of its pieces meet, if that is near.
  [[nodiscard]] Series corner_places() const {
    Series places{x_.front()};
    for (std::size_t n = 1; n + 1 < corners_.size(); ++n) {
      const std::size_t at = corners_[n];
      const double meeting = x_[at] + line(corners_[n - 1], at - 1, at).meets(line(at + 1, corners_[n + 1], at));
      const bool clear = at >= corners_[n - 1] + 3 && at + 3 <= corners_[n + 1];
      places.push_back(clear && meeting > x_[at - 1] && meeting < x_[at + 1] ? meeting : x_[at]);
    }
    places.push_back(x_.back());
    return places;
  }

 private:
  struct Split {
    std::size_t corner = 0;
    double gain = 0;  ///< The fall in the sum of squares.
  };

  /// With x counted from the reading `origin`.
  [[nodiscard]] Line line(std::size_t first, std::size_t last, std::size_t origin) const {
    const RunningFit::Fit fit = fits_.over(first, last, origin);
    return {fit.value, fit.slope};
  }
  [[nodiscard]] Split best_split(std::size_t first, std::size_t last) const {
    Split best;
    const double whole = fits_.squares(first, last);
    for (std::size_t corner = first + 1; corner < last; ++corner) {
      const double gain = whole - fits_.squares(first, corner) - fits_.squares(corner, last);
      if (gain > best.gain) best = {corner, gain};
    }
    return best;
  }

  Numbers x_;
  RunningFit fits_;
  std::vector<std::size_t> corners_;
};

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
  Pieces pieces(x, y);
  for (std::size_t count = 1; count < most_pieces && pieces.split(telling, negligible);) ++count;
  for (int sweep = 0; sweep < 3; ++sweep) pieces.settle(telling);
  const Series places = pieces.corner_places();
  return {places, corner_heights(x, y, places)};
}

}  // namespace oedo::lab
