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

/// A mesh of quadrilaterals in the group `place`, with the attributes that it has at each time.
template <class Mesh, class Attributes>
std::string series_on(const Run& run, std::string_view name, const std::string& place, const Mesh& mesh,
                      const std::vector<double>& times, const Attributes& attributes) {
  const std::size_t points = mesh.points.size() / 3;
  const std::size_t cells = mesh.quadrilaterals.size() / 4;
  std::string text =
      fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<Xdmf Version="2.0">
  <Domain>
    <Information Name="title" Value="{}"/>
    <Information Name="status" Value="{}"/>
    <Grid Name="{}" GridType="Collection" CollectionType="Temporal">
)",
                  escape_markup(run.input.title), run.solution.failure ? "incomplete" : "complete", name);
  for (std::size_t i = 0; i < times.size(); ++i) {
    text += fmt::format(R"(      <Grid Name="{}" GridType="Uniform">
        <Time Value="{}"/>
        <Topology TopologyType="Quadrilateral" NumberOfElements="{}">{}</Topology>
        <Geometry GeometryType="XYZ">{}</Geometry>
{}      </Grid>
)",
                        name, times[i], cells, data_item(place + "/quadrilaterals", cells, 4, true),
                        data_item(place + "/points_m", points, 3), attributes(i, points));
  }
  return text + "    </Grid>\n  </Domain>\n</Xdmf>\n";
}

}  // namespace

std::string write_xdmf(const Run& run, const SectionMesh& mesh) {
  const std::vector<Field>& fields = run.solution.fields;
  return series_on(run, "soil", "/mesh", mesh, transformed(fields, &Field::time),
                   [&](std::size_t i, std::size_t points) {
                     std::string text;
                     for (const PointQuantity& quantity : point_quantities)
                       text += attribute(field_group(i), quantity.name, points, 1);
                     for (const auto& stress : side_stresses) {
                       if (!fields[i].sides.empty()) text += attribute(field_group(i), stress.first, points, 1);
                     }
                     return text + attribute(field_group(i), "displacement_m", points, 3);
                   });
}

std::string write_xdmf(const Run& run, const PlanMesh& mesh) {
  return series_on(run, "plan", "/plan", mesh, run.solution.survey.times, [&](std::size_t i, std::size_t points) {
    return attribute(plan_group(i), "settlement_m", points, 1) + attribute(plan_group(i), "displacement_m", points, 3) +
           (run.solution.residual_settlement ? attribute("/plan", "residual_settlement_m", points, 1) : "");
  });
}

}  // namespace oedo
