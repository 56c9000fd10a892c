#pragma once

#include "solver/problem.hpp"

// A law that is logarithmic in stress compresses without bound where the initial stress goes to zero, as at a bare
// surface. The settlement is finite, but a thin surface layer would lose more than its voids. So each point of that
// surface layer compresses as the point at its bottom does.
namespace oedo {

/// The surface layers of a site reach no deeper than this share of it.
inline constexpr double deepest_surface_layer = 0.2;

/// A bound on what the stages do to the surface.
struct LoadBound {
  explicit LoadBound(const Problem& problem);
  double load = 0;      ///< Added to the initial stress [kPa]
  double duration = 0;  ///< [s]
};

/// The effective stress at the bottom of a layer's surface layer, from that at its top; zero if it needs none.
/// `deep_stress` is the effective stress at the greatest depth that a surface layer may have.
double surface_layer_stress(const Problem& problem, const Layer& layer, const LoadBound& loading, double top_stress,
                            double deep_stress);

}  // namespace oedo
