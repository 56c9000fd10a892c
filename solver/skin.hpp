#pragma once

#include "solver/problem.hpp"

// A law that is logarithmic in stress compresses without bound where the initial stress goes to zero, as at a bare
// surface. The settlement is finite, but a thin skin would lose more than its voids. So each point of that skin
// compresses as the point at its bottom does.
namespace oedo {

/// The skins of a site reach no deeper than this share of it.
inline constexpr double deepest_skin = 0.2;

/// A bound on what the stages do to the surface.
struct Loading {
  explicit Loading(const Problem& problem);
  double load = 0;      ///< Added to the initial stress [kPa]
  double duration = 0;  ///< [s]
};

/// The effective stress at the bottom of a layer's skin, from that at its top; zero if it needs none. `deep_stress` is
/// the effective stress at the greatest depth that a skin may have.
double skin_stress(const Layer& layer, const Loading& loading, double top_stress, double deep_stress);

}  // namespace oedo
