#pragma once

#include <cstdint>

#include "formats/output_folder.hpp"
#include "formats/results/run.hpp"

namespace oedo {

/// The fields' grid as quadrilaterals in the plane of radius (x) and height above the base (y).
/// A result that does not vary with radius becomes a strip one cell wide.
struct SectionMesh {
  explicit SectionMesh(const Run& run);

  std::vector<double> points;                ///< x, y, 0 for each [m]
  std::vector<std::size_t> grid_points;      ///< For each point, its place in a Field.
  std::vector<std::int32_t> quadrilaterals;  ///< Four points for each, anticlockwise.
};

/// The grid of a site's verticals as quadrilaterals on the first ground surface.
struct PlanMesh {
  explicit PlanMesh(const Run& run);

  std::vector<double> points;  ///< x, y, 0 for each of SurveyResults::grid [m]
  std::vector<std::int32_t> quadrilaterals;
};

/// The group of results.h5 that holds the plan at one of SurveyResults::times.
std::string plan_group(std::size_t date);

/// The group of results.h5 that holds one field, such as "/fields/000012".
std::string field_group(std::size_t field);

/// Describes results.h5 to ParaView.
std::string write_xdmf(const Run& run, const SectionMesh& mesh);
std::string write_xdmf(const Run& run, const PlanMesh& mesh);

/// results.h5, results.xdmf and, with a grid, plan.xdmf; or none, in a build without HDF5.
/// `failure` is that of the run, in words.
std::vector<OutputFile> field_files(const Run& run, const std::string& failure);

/// The case that a results.h5 holds. Empty if it holds none, or in a build without HDF5.
std::string stored_case(const std::filesystem::path& path);

}  // namespace oedo
