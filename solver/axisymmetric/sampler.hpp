#pragma once

#include "solver/axisymmetric/mesh.hpp"

namespace oedo::axisymmetric {

/// A weighted sum over this process's points.
class WeightedSum {
 public:
  /// The weight of a point is the product of its weights on the two axes.
  WeightedSum(const Mesh& mesh, const std::vector<double>& along_radius, const std::vector<double>& along_depth);
  /// This process's part; see combine().
  [[nodiscard]] double operator()(ConstValues values) const;

 private:
  std::vector<std::pair<std::size_t, double>> terms_;
};

/// A probe, ready to be read from any state.
struct Site {
  Site(const Problem& problem, const InitialState& ground, const Mesh& mesh, const Probe& probe);

  WeightedSum value;
  WeightedSum below;  ///< The integral down to the base.
  InitialPoint initial;
  bool has_void_ratio;
};

/// The grid of the fields, and the fields on it. Every process gets all of a field.
Grid field_grid(const Mesh& mesh);
std::vector<PointValues> gather_field(const Problem& problem, const InitialState& initial, const Mesh& mesh,
                                      const ConstState& state);

}  // namespace oedo::axisymmetric
