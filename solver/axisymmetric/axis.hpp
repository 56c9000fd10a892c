#pragma once

#include <vector>

#include "solver/axisymmetric/partition.hpp"
#include "solver/segment.hpp"

namespace oedo::axisymmetric {

/// The mesh along the radius or along the depth. A point is a node of a cell, so a border of two cells is two points.
class Axis : public LineMesh {
 public:
  Axis(const std::vector<Segment>& segments, std::size_t cells, std::size_t refinement, const Element& element,
       bool radial);

  [[nodiscard]] std::size_t points() const { return cells() * element_.nodes; }
  [[nodiscard]] const Segment& segment_of(std::size_t point) const { return of_cell[point / element_.nodes]; }
  [[nodiscard]] double position(std::size_t point) const { return positions_[point]; }

  // Weights for each point, whose sum with the values there gives:
  /// the mean, by length or by area;
  [[nodiscard]] const std::vector<double>& mean() const { return mean_; }
  /// the value at a position, on its near side if that is a border;
  [[nodiscard]] std::vector<double> at(double position) const;
  /// the integral from a position to the far end.
  [[nodiscard]] std::vector<double> beyond(double position) const;

  /// The integral of each shape function from x in a cell to that cell's far end.
  [[nodiscard]] NodeValues rest_of_cell(std::size_t cell, double x) const;

  /// The points to report: up to about `most`, and each place once, except that a border of segments is there twice.
  [[nodiscard]] std::vector<std::size_t> grid_points(std::size_t most) const;

 private:
  /// The cell, and the coordinate in it.
  [[nodiscard]] std::pair<std::size_t, double> locate(double position) const;

  const Element& element_;
  std::vector<double> positions_;
  std::vector<double> mean_;
};

}  // namespace oedo::axisymmetric
