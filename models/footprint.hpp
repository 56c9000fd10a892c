#pragma once

#include <vector>

#include "models/constants.hpp"

// The vertical stress under a fill on a half-space, whatever its stiffness. A point load P gives
//     stress = n P z^n / (2 pi R^(n + 2)),
// with n = 3 for Boussinesq and n = 4 for Buisman, whose soil is stiffer with depth.
namespace oedo {

enum class Spread { boussinesq, buisman };

/// The plan and the section of a fill.
struct Footprint {
  enum class Shape { wide, strip, circle };
  Shape shape = Shape::wide;
  Spread spread = Spread::boussinesq;
  double half_width = infinity;  ///< Of the base; a radius for a circle.
  double side_slope = 0;         ///< Run over rise.
  double height = infinity;      ///< Of the slopes. Fill above this tops up the crest, and has its width.

  [[nodiscard]] double half_width_at(double above_base) const;
};

/// What one point of the ground feels of a fill.
class Influence {
 public:
  /// `offset` is from the centre line or the axis.
  Influence(const Footprint& footprint, double offset, double depth);

  struct Value {
    double stress = 0;  ///< For a unit weight of one [m].
    double share = 0;   ///< Its derivative by the thickness: the share that arrives of a thin lift on top.
  };
  [[nodiscard]] Value operator()(double thickness) const;

 private:
  /// For a uniform load of this half-width: the share that arrives, and an integral of that over the half-width.
  struct Uniform {
    double half_width = 0;
    double share = 0;
    double integral = 0;
  };
  [[nodiscard]] Uniform uniform(double half_width) const;
  void tabulate();

  Footprint footprint_;
  double offset_;
  double depth_;
  std::vector<Uniform> table_;  ///< Off the axis of a circle, where there is no closed form.
  Uniform base_;
};

}  // namespace oedo
