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

inline constexpr std::array<std::size_t, 3> margin_places{reading::void_ratio_margin, reading::effective_stress_margin,
                                                          reading::table_margin};

struct Margins {
  Margin voids{};
  Margin stress{};
  Margin table{};

  /// The one that is at this place among the readings.
  [[nodiscard]] Margin of(std::size_t place) const {
    if (place == reading::void_ratio_margin) return voids;
    return place == reading::effective_stress_margin ? stress : table;
  }
  void put(Values readings) const {
    for (const std::size_t place : margin_places) readings[place] = of(place).value;
  }
};

/// The states that each layer can be in.
class Limits {
 public:
  Limits(const Problem& problem, const InitialState& initial);

  /// The top face can carry no tension, and where it drains its effective stress follows the load and the vacuum.
  [[nodiscard]] Margins at_top_face(double load_and_vacuum) const;

  /// Narrows the margins to those of these extremes.
  void check(std::size_t layer, const Extremes& extremes, Margins& margins) const;

 private:
  struct OfLayer {
    double void_ratio;  ///< Where no voids are left.
    double stress;      ///< What counts as zero.
    Range table;
  };
  double initial_stress_;
  std::vector<OfLayer> layers_;
};

/// The void ratios for which all of a layer's laws that the problem uses are known.
Range known_void_ratios(const Problem& problem, const Layer& layer);

}  // namespace oedo
