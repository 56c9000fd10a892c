#pragma once

#include <vector>

#include "solver/loading/load.hpp"

namespace oedo {

/// The lifts of a fill, from the bottom up.
class FillStack {
 public:
  /// A height in the fill at which its effective unit weight falls by `drop`. The stress at any point is the sum of
  /// `drop` times the Influence of that height.
  struct Border {
    double height = 0;
    double drop = 0;
    double by_settlement = 0;  ///< The derivative of the height.
  };

  /// A height, and its derivative by the settlement.
  struct Height {
    double value = 0;
    double by_settlement = 0;
  };

  /// Cuts the stack to `thickness`. Whatever is placed from now on is of `material`.
  void begin_lift(double thickness, const FillMaterial& material);

  /// For a fill of this thickness, of which the lowest `wet` is under water.
  void find_borders(Height thickness, Height wet, double water_unit_weight, std::vector<Border>& borders) const;

 private:
  struct Slab {
    double top;  ///< Infinite for the last.
    FillMaterial material;
  };
  std::vector<Slab> slabs_;
};

}  // namespace oedo
