#include "report/calculation/sheet.hpp"
#include "report/run/plan.hpp"

namespace oedo::report {
namespace {

Phrase pair_text(double first, double second) {
  return say("({}, {})", number_in(first, unit::m, 10), number_in(second, unit::m, 10));
}

/// In its own axes.
Phrase shape_text(const Footprint& shape) {
  const auto length = [](double metres) { return amount(metres, unit::m, 5); };
  const std::vector<Corner>& corners = shape.corners;
  switch (shape.shape) {
    case Footprint::Shape::wide:
      return "wide";
    case Footprint::Shape::strip:
      return say("long, {} wide", length(2 * shape.half_width));
    case Footprint::Shape::circle:
      return say("circle of radius {}", length(shape.half_width));
    case Footprint::Shape::section:
      return say("long, with (x, thickness) in {}: {}", unit::m.name(),
                 join(transformed(shape.section, [](const auto& node) { return pair_text(node[0], node[1]); }), ", "));
    case Footprint::Shape::rectangle:
    case Footprint::Shape::polygon:
      return say("corners (x, y) in {}: {}", unit::m.name(),
                 join(transformed(corners, [](const Corner& one) { return pair_text(one.base.x, one.base.y); }), ", "));
  }
  return "";
}

/// Of a polygon, from each corner to the next.
Phrase slope_text(const Footprint& shape) {
  if (shape.side_slope == 0) return "";
  if (shape.corners.empty()) return format_number(shape.side_slope, 5);
  return join(transformed(indices_below(shape.corners.size()),
                          [&](std::size_t i) {
                            const PlanPoint side =
                                shape.corners[(i + 1) % shape.corners.size()].base - shape.corners[i].base;
                            return Phrase(format_number(
                                std::round(1e6 * cross(side, shape.corners[i].drift) / side.length()) / 1e6 + 0.0, 5));
                          }),
              ", ");
}

}  // namespace

SheetTable load_table(const Problem& problem) {
  constexpr std::array spreads{"Boussinesq", "Buisman", "Westergaard", "2:1"};
  SheetTable table{"Each load's base, in axes of its own",
                   {{"Load"},
                    {"Shape"},
                    {"Side slopes"},
                    {"Origin"},
                    {"Angle (degrees)"},
                    {"Depth", unit::m},
                    {"Spread"},
                    {"Existing for"}}};
  for (const Load& load : problem.loads) {
    const Footprint& shape = load.footprint;
    table.rows.push_back({Phrase(load.name), shape_text(shape), slope_text(shape), place_text(shape.centre),
                          shape.angle != 0 ? shape.angle * 180 / pi : NAN, load.depth,
                          Phrase(spreads.at(static_cast<std::size_t>(shape.spread))),
                          Phrase(load.existing > 0 ? format_field_time(load.age) : "")});
  }
  return table;
}

}  // namespace oedo::report
