#pragma once

#include <cstdint>

#include "io/results/messages.hpp"

namespace oedo {

/// The fields' grid as quadrilaterals in the plane of radius (x) and height above the base (y).
/// A result that does not vary with radius becomes a strip one cell wide.
struct SectionMesh {
  explicit SectionMesh(const Run& run);

  std::vector<double> points;                ///< x, y, 0 for each [m]
  std::vector<std::size_t> grid_points;      ///< For each point, its place in a Field.
  std::vector<std::int32_t> quadrilaterals;  ///< Four points for each, anticlockwise.
};

/// The group of results.h5 that holds one field, such as "/fields/000012".
std::string field_group(std::size_t field);

std::string write_results_h5(const Run& run, const SectionMesh& mesh);

/// Describes results.h5 to ParaView.
std::string write_xdmf(const Run& run, const SectionMesh& mesh);

}  // namespace oedo
