#pragma once

#include "solver/axisymmetric/mesh.hpp"
#include "solver/solve.hpp"

namespace oedo::axisymmetric {

/// The water balance of this process's points and its exact derivatives. Summed over the points at a node,
///     excess = net outflow - volume * rate_factor * (strain - base strain)
/// is zero, except where the pressure is fixed: there it is the water that leaves the soil, with its sign changed.
class Equations {
 public:
  Equations(const Problem& problem, const SolveOptions& options, const Mesh& mesh, SoilPoints& soil);

  /// Call before each step's first evaluation.
  void begin_step() { new_step_ = true; }

  /// Sets the state's strain and plastic compression from its pressure and load, and fills in the arrays.
  void evaluate(const ImplicitStep& step, const State<double>& state);

  /// The points of the row and of the column of each entry of `jacobian`.
  void for_each_entry(const std::function<void(std::size_t row, std::size_t column)>& visit) const;

  /// The time in which the quickest of these points responds.
  [[nodiscard]] double response_time() const;

  Array excess;
  Array by_load;       ///< d(excess)/d(load)
  Array stiffness;     ///< d(net outflow)/d(own pressure)
  Array jacobian;      ///< d(excess)/d(pressure), line by line.
  double outflow = 0;  ///< The water that leaves through these points, per unit volume of the body [1/s].

 private:
  enum class Direction { down, out, along_drain };
  struct Line {
    unsigned first;  ///< Its first point.
    Direction direction;
    bool limited = false;  ///< In this step; see line_flow.
  };

  [[nodiscard]] std::size_t point(const Line& line, std::size_t node) const {
    return line.first + node * (line.direction == Direction::out ? 1 : mesh_.element.nodes);
  }
  /// Returns the next free place in `jacobian`.
  double* add_line(Line& line, const ImplicitStep& step, ConstValues pressure, double* entries);

  const Problem& problem_;
  const SolveOptions& options_;
  const Mesh& mesh_;
  SoilPoints& soil_;
  double finite_;
  double well_conductivity_ = 0;
  std::vector<double> lost_per_strain_;  ///< The loss of height for radial flow, at each point along the radius.
  std::vector<Line> lines_;
  bool new_step_ = true;
};

}  // namespace oedo::axisymmetric
