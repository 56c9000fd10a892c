#pragma once

#include <vector>

#include "solver/discretisation.hpp"
#include "solver/initial_state.hpp"

namespace oedo {

/// The extremes over a part of one layer.
struct Extremes {
  double least_void_ratio = infinity;
  double greatest_void_ratio = -infinity;
  double least_stress = infinity;  ///< Effective [kPa]
};

/// How far the soil is from a state in which the run cannot go on. Zero is there.
struct Margin {
  double value = 1e9;
  std::size_t layer = 0;  ///< The one that is closest.
};

struct Margins {
  Margin voids{};
  Margin stress{};
  Margin table{};
};

/// The states that each layer can be in.
class Limits {
 public:
  Limits(const Problem& problem, const InitialState& initial);

  /// Narrows the margins to those of these extremes.
  void check(std::size_t layer, const Extremes& extremes, Margins& margins) const;

 private:
  struct OfLayer {
    double void_ratio;  ///< Where no voids are left.
    double stress;      ///< What counts as zero.
    Range table;
  };
  std::vector<OfLayer> layers_;
};

/// The void ratios for which all of a layer's laws that the problem uses are known.
Range known_void_ratios(const Problem& problem, const Layer& layer);

}  // namespace oedo
