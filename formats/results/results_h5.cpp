#include "formats/results/results_h5.hpp"

#include <fmt/core.h>

#include <mutex>

#include "formats/results/columns.hpp"
#include "formats/results/hdf5_file.hpp"

namespace oedo {
namespace {

std::mutex library;  ///< HDF5 takes one thread at a time.

void write_field(hdf5::File& file, const std::string& group, const Field& field, const SectionMesh& mesh) {
  const std::vector<PointValues> points = field.points.all();
  std::vector<double> values;
  for (const PointQuantity& quantity : point_quantities) {
    values.clear();
    for (const std::size_t point : mesh.grid_points) values.push_back(points[point].*quantity.member);
    file.write(fmt::format("{}/{}", group, quantity.name), values, std::string(quantity.unit));
  }
  for (const auto& [name, member] : side_stresses) {
    if (field.sides.empty()) break;
    values.clear();
    for (const std::size_t point : mesh.grid_points) values.push_back(field.sides[point].*member);
    file.write(fmt::format("{}/{}", group, name), values, "kPa");
  }
  values.clear();
  for (const std::size_t point : mesh.grid_points) {
    const double outward = field.sides.empty() ? 0 : field.sides[point].radial_displacement;
    values.insert(values.end(), {outward, -points[point].settlement, 0});
  }
  file.write(group + "/displacement_m", values, "m", 3);
  file.attribute(group, "time_s", field.time);
  file.attribute(group, "stage", static_cast<int>(field.stage));
}

void write_plan(hdf5::File& file, const Run& run) {
  const SurveyResults& survey = run.solution.survey;
  const PlanMesh mesh(run);
  file.write("/plan/points_m", mesh.points, "m", 3);
  file.write("/plan/quadrilaterals", mesh.quadrilaterals, 4);
  if (run.solution.residual_settlement)
    file.write("/plan/residual_settlement_m", transformed(survey.grid, &Station::residual), "m");
  for (std::size_t i = 0; i < survey.times.size(); ++i) {
    const std::vector<double> settlements =
        transformed(survey.grid, [i](const Station& one) { return one.settlements[i]; });
    std::vector<double> displacements;
    for (const double settlement : settlements) append(displacements, {0, 0, -settlement});
    file.write(plan_group(i) + "/settlement_m", settlements, "m");
    file.write(plan_group(i) + "/displacement_m", displacements, "m", 3);
    file.attribute(plan_group(i), "time_s", survey.times[i]);
  }
}

std::string write_results_h5(const Run& run, const std::string& failure, const SectionMesh& mesh) {
  const Solution& solution = run.solution;
  hdf5::File file;
  file.attribute("/", "format_version", format_version);
  file.attribute("/", "program", "oedo");
  file.attribute("/", "version", OEDO_VERSION);
  file.attribute("/", "title", run.input.title);
  file.attribute("/", "status", solution.failure ? "incomplete" : "complete");
  if (solution.failure) file.attribute("/", "failure", failure);
  file.write("/case", run.input.resolved);
  for (const Column& column : history_columns(run.input, solution.history)) {
    file.write("/history/" + column.name, column.values, column.unit);
  }
  file.write("/mesh/points_m", mesh.points, "m", 3);
  file.write("/mesh/quadrilaterals", mesh.quadrilaterals, 4);
  for (std::size_t i = 0; i < solution.fields.size(); ++i) write_field(file, field_group(i), solution.fields[i], mesh);
  if (!solution.survey.grid.empty()) write_plan(file, run);
  return file.bytes();
}

}  // namespace

SectionMesh::SectionMesh(const Run& run) {
  const Grid& grid = run.solution.grid;
  const double height = run.input.problem.height();
  const bool strip = grid.radii.empty();
  const std::vector<double> radii = strip ? std::vector{0.0, run.input.problem.section_radius()} : grid.radii;
  const auto width = static_cast<std::int32_t>(radii.size());
  for (std::size_t row = 0; row < grid.depths.size(); ++row) {
    for (std::size_t column = 0; column < radii.size(); ++column) {
      const auto point = static_cast<std::int32_t>(grid_points.size());
      points.insert(points.end(), {radii[column], height - grid.depths[row], 0});
      grid_points.push_back(strip ? row : row * radii.size() + column);
      // A border between layers or zones is on the grid twice, with no cell between.
      if (row > 0 && column > 0 && grid.depths[row] > grid.depths[row - 1] && radii[column] > radii[column - 1]) {
        quadrilaterals.insert(quadrilaterals.end(), {point - 1, point, point - width, point - width - 1});
      }
    }
  }
}

PlanMesh::PlanMesh(const Run& run) {
  const auto width = static_cast<std::int32_t>(run.input.problem.survey.grid_x.size());
  std::int32_t point = 0;
  for (const Station& station : run.solution.survey.grid) {
    append(points, {station.position.x, station.position.y, 0});
    if (point >= width && point % width > 0)
      append(quadrilaterals, {point - width - 1, point - width, point, point - 1});
    ++point;
  }
}

std::string plan_group(std::size_t date) {
  return fmt::format("/plan/{:06}", date);
}

std::string field_group(std::size_t field) {
  return fmt::format("/fields/{:06}", field);
}

std::vector<OutputFile> field_files(const Run& run, const std::string& failure) {
  const SectionMesh mesh(run);
  const std::lock_guard lock(library);
  std::vector<OutputFile> files{{"results.h5", write_results_h5(run, failure, mesh)},
                                {"results.xdmf", write_xdmf(run, mesh)}};
  if (!run.solution.survey.grid.empty()) files.push_back({"plan.xdmf", write_xdmf(run, PlanMesh(run))});
  return files;
}

std::string stored_case(const std::filesystem::path& path) {
  const std::lock_guard lock(library);
  return hdf5::read_text(path, "/case");
}

}  // namespace oedo
