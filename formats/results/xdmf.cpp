#include <fmt/core.h>

#include "formats/results/columns.hpp"
#include "formats/results/results_h5.hpp"
#include "text/escape.hpp"

namespace oedo {
namespace {

std::string data_item(std::string_view path, std::size_t rows, std::size_t columns, bool whole_numbers = false) {
  return fmt::format(
      R"(<DataItem Format="HDF" NumberType="{}" Precision="{}" Dimensions="{}{}">results.h5:{}</DataItem>)",
      whole_numbers ? "Int" : "Float", whole_numbers ? 4 : 8, rows, columns > 1 ? fmt::format(" {}", columns) : "",
      path);
}

std::string attribute(const std::string& group, std::string_view name, std::size_t points, std::size_t components) {
  return fmt::format("        <Attribute Name=\"{}\" AttributeType=\"{}\" Center=\"Node\">{}</Attribute>\n", name,
                     components > 1 ? "Vector" : "Scalar",
                     data_item(fmt::format("{}/{}", group, name), points, components));
}

}  // namespace

std::string write_xdmf(const Run& run, const SectionMesh& mesh) {
  const std::size_t points = mesh.grid_points.size();
  const std::size_t cells = mesh.quadrilaterals.size() / 4;
  std::string text = fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<Xdmf Version="2.0">
  <Domain>
    <Information Name="title" Value="{}"/>
    <Information Name="status" Value="{}"/>
    <Grid Name="soil" GridType="Collection" CollectionType="Temporal">
)",
                                 escape_markup(run.input.title), run.solution.failure ? "incomplete" : "complete");
  for (std::size_t i = 0; i < run.solution.fields.size(); ++i) {
    text += fmt::format(R"(      <Grid Name="soil" GridType="Uniform">
        <Time Value="{}"/>
        <Topology TopologyType="Quadrilateral" NumberOfElements="{}">{}</Topology>
        <Geometry GeometryType="XYZ">{}</Geometry>
)",
                        run.solution.fields[i].time, cells, data_item("/mesh/quadrilaterals", cells, 4, true),
                        data_item("/mesh/points_m", points, 3));
    for (const PointQuantity& quantity : point_quantities) text += attribute(field_group(i), quantity.name, points, 1);
    for (const auto& stress : side_stresses) {
      if (!run.solution.fields[i].sides.empty()) text += attribute(field_group(i), stress.first, points, 1);
    }
    text += attribute(field_group(i), "displacement_m", points, 3) + "      </Grid>\n";
  }
  return text + "    </Grid>\n  </Domain>\n</Xdmf>\n";
}

}  // namespace oedo
