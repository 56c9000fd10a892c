#pragma once

#include "models/note.hpp"
#include "solver/problem.hpp"
#include "solver/solution.hpp"

// The coefficients of consolidation that a run had, whatever its laws.
namespace oedo::studies {

/// The middle of a layer on first loading, from its initial effective stress to the greatest at the end of any stage.
struct CvPath {
  struct Point {
    double stress = 0;
    double compression = 0;
    std::array<double, 2> permeability{};  ///< Vertical and horizontal.
    std::array<double, 2> cv{};            ///< k / (mv gamma_w), with mv on the height that the kinematics use.
  };
  std::size_t layer = 0;
  std::vector<Point> points{};

  /// `way` is 0 for vertical flow and 1 for horizontal.
  [[nodiscard]] Range range(std::size_t way) const;
  /// Weighted by the compression.
  [[nodiscard]] double mean(std::size_t way) const;
};

/// Of each layer that is not drained.
std::vector<CvPath> cv_paths(const Problem& problem, const Solution& solution);

/// A warning, if a cv that was given for a constant k is far from that of the run.
Note cv_warning(const Problem& problem, const Solution& solution);

}  // namespace oedo::studies
