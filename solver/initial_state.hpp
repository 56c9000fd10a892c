#pragma once

#include <cstddef>
#include <vector>

#include "solver/problem.hpp"
#include "solver/solution.hpp"

namespace oedo {

struct InitialPoint {
  double stress = 0;  ///< Effective [kPa]
  double void_ratio = 0;
  double preconsolidation = 0;  ///< [kPa]
  double stress_offset = 0;     ///< Of its law.

  /// The point as a law sees it, at a new stress and with no past but this.
  [[nodiscard]] compression::Point loaded_to(double new_stress) const;
  /// The point later on, under this load and pressure.
  [[nodiscard]] PointValues values(bool has_void_ratio, double load, double pressure, double strain,
                                   double settlement) const;
};

/// The ground at t = 0, in equilibrium under its own weight. It needs only the layers' compression laws.
class InitialState {
 public:
  explicit InitialState(const Problem& problem);

  /// `depth` is from the top of the ground and lies in `layer`.
  [[nodiscard]] InitialPoint at(std::size_t layer, double depth) const;

  /// The depth of a layer's top; one past the last layer gives the base.
  [[nodiscard]] double top(std::size_t layer) const { return tops_[layer]; }

 private:
  /// A depth at which the stress is known, and from which one Runge-Kutta step reaches any depth before the next.
  struct Node {
    double depth;
    double stress;
  };

  [[nodiscard]] double stress_below(const Layer& layer, const Node& node, double depth) const;

  const Problem& problem_;
  std::vector<double> tops_;
  std::vector<std::vector<Node>> nodes_;  ///< For each layer.
};

}  // namespace oedo
