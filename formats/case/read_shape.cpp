#include <fmt/core.h>

#include "formats/case/keys.hpp"
#include "formats/case/limits.hpp"
#include "formats/case/readers.hpp"
#include "text/format.hpp"

// The shapes of loads and zones.
namespace oedo {
namespace {

using Shape = Footprint::Shape;

std::vector<PlanPoint> read_corners(Section& section) {
  section.limit(key::corners, most_corners);
  std::vector<PlanPoint> corners = transformed(section.rows(key::corners), [](const Section::Row& row) {
    return PlanPoint{row.values[0], row.values[1]};
  });
  // A drawing program closes an outline by repeating its first corner.
  if (corners.size() > 1 && (corners.back() - corners.front()).length() <= same_place) corners.pop_back();
  if (corners.size() < 3) section.refuse(key::corners, "needs at least three corners.");
  if (const auto sides = crossing_sides(corners)) {
    section.refuse(key::corners,
                   fmt::format("crosses or touches itself, in the sides that start at corners {} and {}. List each "
                               "corner once, in order round the outline, or make two loads of it.",
                               (*sides)[0] + 1, (*sides)[1] + 1));
  }
  return corners;
}

void read_section(Section& section, Footprint& footprint) {
  section.limit(key::section, most_corners);
  Pairs& nodes = footprint.section = transformed(section.rows(key::section), &Section::Row::values);
  const auto x_of = [](const auto& node) { return node[0]; };
  if (!std::ranges::is_sorted(nodes, {}, x_of)) {
    section.refuse(
        key::section,
        "must run from left to right. Give the thickness of the fill at each x, not the corners of its outline.");
  }
  nodes.insert(nodes.begin(), {nodes.front()[0], 0});
  nodes.push_back({nodes.back()[0], 0});
  footprint.height = 0;
  double area = 0;
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    footprint.height = std::max(footprint.height, nodes[i][1]);
    area += (nodes[i][0] - nodes[i - 1][0]) * (nodes[i][1] + nodes[i - 1][1]);
  }
  if (area <= 0) section.refuse(key::section, "has no area. Give it a width and a thickness.");
}

std::vector<double> read_slopes(Section& section, std::size_t sides) {
  std::vector<double> slopes = section.numbers(key::load_slope);
  if (slopes.size() == 1) return std::vector<double>(sides, slopes.front());
  if (slopes.size() != sides) {
    section.refuse(key::load_slope,
                   sides == 1 ? "takes one value for this shape. For sides that differ, use corners or a section."
                              : fmt::format("takes one value, or one for each of the {} sides.", sides));
  }
  return slopes;
}

}  // namespace

std::array<double, 2> read_two(Section& section, const Key& key) {
  const std::vector<double> values = section.numbers(key);
  if (values.size() != 2) section.refuse(key, fmt::format("takes two values, as in {} = {}.", key.name, key.example));
  return {values[0], values[1]};
}

PlanPoint read_place(Section& section, const Key& key) {
  const auto [x, y] = read_two(section, key);
  return {x, y};
}

Footprint read_shape(Section& section, const Key& shape, std::optional<double> height) {
  Footprint footprint{.height = height.value_or(infinity)};
  if (section.has(key::centre)) footprint.centre = read_place(section, key::centre);
  footprint.angle = section.optional_number(key::angle).value_or(0) * pi / 180;
  std::vector<PlanPoint> corners;
  if (&shape == &key::section) {
    footprint.shape = Shape::section;
    read_section(section, footprint);
  } else if (&shape == &key::radius) {
    footprint.shape = Shape::circle;
    footprint.half_width = section.number(shape);
  } else if (&shape == &key::between) {
    const auto [left, right] = read_two(section, shape);
    if (std::abs(right - left) < key::any_width.low) section.refuse(shape, "has no width. Give two different edges.");
    footprint.shape = Shape::strip;
    footprint.half_width = std::abs(right - left) / 2;
    footprint.centre = footprint.to_site({(left + right) / 2});
  } else if (&shape == &key::size) {
    const auto [x, y] = read_two(section, shape);
    footprint.shape = Shape::rectangle;
    corners = {{-x / 2, -y / 2}, {x / 2, -y / 2}, {x / 2, y / 2}, {-x / 2, y / 2}};
  } else {
    footprint.shape = Shape::polygon;
    corners = read_corners(section);
  }

  const std::size_t sides = std::max<std::size_t>(corners.size(), 1);
  if (height && !section.has(key::load_slope))
    section.refuse(key::load_height, "needs a side_slope, which is 0 for a wall. Add it.");
  const std::vector<double> slopes = height ? read_slopes(section, sides) : std::vector<double>(sides);
  footprint.side_slope = std::ranges::max(slopes);
  if (!corners.empty()) {
    std::optional<std::vector<Corner>> sloped = sloped_corners(corners, slopes);
    if (!sloped)
      section.refuse(key::load_slope, "differs between two sides that are in one line. Give them the same slope.");
    footprint.corners = std::move(*sloped);
  }
  if (const double meeting = height ? meeting_level(footprint, *height) : 0;
      meeting < height.value_or(0) * (1 - 1e-6)) {
    section.refuse(
        key::load_slope,
        fmt::format("brings {} together at a height of {}, which is below {}. The shape is that of the base: "
                    "widen it, steepen the sides, or lower the fill.",
                    corners.size() > 4 ? "two sides, or the two ends of one," : "the sides", format_length(meeting),
                    section.quote(key::load_height)));
  }
  return footprint;
}

}  // namespace oedo
