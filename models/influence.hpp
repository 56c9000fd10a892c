#pragma once

#include <vector>

#include "models/footprint.hpp"

namespace oedo {

/// The share of a uniform pressure on the outline at `level` that arrives at a depth under a place on the site.
double share_of_pressure(const Footprint& footprint, double level, PlanPoint place, double depth);

/// What one point of the ground feels of a load. A fill is a stack of thin uniform loads, each within the one below it.
/// They all act on its base, and none is stiff.
class Influence {
 public:
  /// `depth` is below the base of the load.
  Influence(const Footprint& footprint, PlanPoint place, double depth);

  struct Value {
    double stress = 0;  ///< For a unit weight of one [m].
    double share = 0;   ///< Its derivative by the thickness: the share that arrives of a thin lift on top.
  };
  /// Of the lowest `thickness` of the load.
  [[nodiscard]] Value operator()(double thickness) const {
    const Piece* piece = pieces_.data();
    while (piece != &pieces_.back() && piece[1].level < thickness) ++piece;
    const double t = thickness - piece->level;
    const auto [a, b, c] = piece->stress_terms;
    return {piece->stress + t * (a + t * (b + t * c)), a + t * (2 * b + 3 * t * c)};
  }

 private:
  /// From `level` up to the next piece the stress is a cubic in the thickness, to within about a millionth.
  struct Piece {
    double level = 0;
    double stress = 0;
    std::array<double, 3> stress_terms{};
  };

  template <class Share>
  void tabulate(const Share& share, Range levels, const std::array<double, 3>& shares, double allowed);

  std::vector<Piece> pieces_;
};

}  // namespace oedo
