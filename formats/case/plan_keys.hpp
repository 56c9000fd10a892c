#pragma once

#include "formats/case/site_keys.hpp"

// The keys that place things in plan: loads, boreholes, and the verticals of the output.
namespace oedo::key {

/// Wide enough for a national grid.
inline constexpr Range any_coordinate{-2e7, 2e7};
inline constexpr Range any_width{1e-3, 1e5};
inline constexpr Range any_depth{0, 1e4};

inline constexpr Key plan_x{.name = "x", .dimension = dimension::length, .allowed = any_coordinate};
inline constexpr Key plan_y{.name = "y", .dimension = dimension::length, .allowed = any_coordinate};

constexpr Key place_key(std::string_view name, std::string_view meaning) {
  return {.name = name,
          .kind = KeyKind::number_list,
          .dimension = dimension::length,
          .allowed = any_coordinate,
          .example = R"(["10 m", "5 m"])",
          .meaning = meaning};
}

inline constexpr Key load{.name = "load",
                          .kind = KeyKind::table,
                          .meaning = "The site's loads and pits in plan, one `[[load]]` after another"};
inline constexpr Key borehole{.name = "borehole",
                              .kind = KeyKind::table,
                              .meaning = "Where the layers vary in plan: one `[[borehole]]` after another"};
inline constexpr Key line{.name = "line",
                          .kind = KeyKind::table,
                          .meaning = "Sections along which settlements and slopes are wanted, each a `[[line]]`"};

inline constexpr Key size{.name = "size",
                          .kind = KeyKind::number_list,
                          .dimension = dimension::length,
                          .allowed = any_width,
                          .example = R"(["10 m", "30 m"])",
                          .meaning = "A rectangle: its sides along x and y"};
inline constexpr Key radius{
    .name = "radius", .dimension = dimension::length, .allowed = any_width, .example = "8 m", .meaning = "A circle"};
inline constexpr Key corners{.name = "corners",
                             .kind = KeyKind::pairs,
                             .columns = {&plan_x, &plan_y},
                             .example = R"([["0 m", "0 m"], ["20 m", "0 m"], ["0 m", "10 m"]])",
                             .meaning = "A polygon: its corners in order, either way round"};
inline constexpr Key between{.name = "between",
                             .kind = KeyKind::number_list,
                             .dimension = dimension::length,
                             .allowed = any_coordinate,
                             .example = R"(["-6 m", "14 m"])",
                             .meaning = "A strip that is long in y: the x of its two edges"};
inline constexpr Key centre = place_key(
    "centre",
    "The x and y of the middle of a rectangle or a circle, or of the origin of any other shape; 0 if left out");
inline constexpr Key angle{.name = "angle",
                           .dimension = dimension::angle,
                           .allowed = {-360, 360},
                           .example = "30",
                           .meaning = "Turns the shape anticlockwise about its `centre`, in degrees"};
inline const KeyList of_outline{&size, &radius, &corners, &between, &centre, &angle};

inline constexpr Key load_name{
    .name = "name", .kind = KeyKind::text, .example = "floor", .meaning = "For the stages, `--set` and the report"};
inline constexpr Key section_thickness{.name = "thickness", .dimension = dimension::length, .allowed = {0, 1e3}};
inline constexpr Key section{
    .name = "section",
    .kind = KeyKind::pairs,
    .columns = {&plan_x, &section_thickness},
    .example = R"([["-12 m", "0 m"], ["-6 m", "3 m"], ["6 m", "3 m"], ["12 m", "0 m"]])",
    .meaning = "A fill that is long in y, from left to right. Loads add, so a widening's is the added thickness"};
inline constexpr Key on{
    .name = "on",
    .kind = KeyKind::text,
    .meaning =
        "In place of a shape: the name of a fill whose crest it covers (`fill` for `[fill]`), or of a "
        "pit whose floor it covers"};
inline constexpr Key load_weight{.name = fill_weight.name,
                                 .dimension = dimension::unit_weight,
                                 .allowed = fill_weight.allowed,
                                 .usual = fill_weight.usual,
                                 .example = "19 kN/m3",
                                 .meaning = "Of a fill, above the water table; that of `[fill]` if left out",
                                 .spread = fill_weight.spread};
inline constexpr Key load_height{
    .name = "height",
    .dimension = dimension::length,
    .allowed = {1e-3, 1e3},
    .usual = {0, 60},
    .example = "4 m",
    .meaning =
        "Makes any shape but a `section` the base of a fill, of this whole thickness. On a pit, "
        "the fill reaches the top if it is left out"};
inline constexpr Key load_slope{
    .name = side_slope.name,
    .kind = KeyKind::number_list,
    .allowed = side_slope.allowed,
    .usual = side_slope.usual,
    .example = "2",
    .meaning =
        "With `height`: run over rise; 0 is a wall. A list has one for each side: from each corner to "
        "the next, or for a rectangle the sides toward −y, +x, +y and −x"};
inline constexpr Key load_depth{.name = "depth",
                                .dimension = dimension::length,
                                .allowed = any_depth,
                                .example = "2 m",
                                .meaning =
                                    "At which it acts. If left out: the surface, the floor of an excavation that it "
                                    "stands in, or the top of the fill in that"};
inline constexpr Key pit_depth{.name = "excavation",
                               .dimension = dimension::length,
                               .allowed = {1e-3, any_depth.high},
                               .example = "3 m",
                               .meaning = "Makes the shape a pit with upright walls, whose floor is at this depth"};
inline constexpr Key existing{
    .name = "existing",
    .kind = KeyKind::flag,
    .meaning =
        "The ground has long borne it, so it needs no stage. `OCR` and `POP` count from the ground "
        "without it, and σ'p is at least the stress with it"};
inline constexpr Key existing_pressure{.name = "pressure",
                                       .dimension = dimension::stress,
                                       .allowed = {0, 1e7, true},
                                       .usual = {0, 2000},
                                       .example = "40 kPa",
                                       .meaning = "Of an `existing` load that is not a fill"};
inline constexpr Key existing_age{
    .name = "age",
    .dimension = dimension::time,
    .allowed = not_negative,
    .example = "30 yr",
    .meaning = "How long an `existing` load has stood, for soil that creeps; 30 years is assumed if left out"};
inline constexpr Key load_spread{.name = spread.name,
                                 .kind = KeyKind::choice,
                                 .choices = spread.choices,
                                 .meaning = "That of `[ground]` if left out. `2:1` takes no `corners`"};
inline constexpr Key load_submerging{
    .name = submerging.name, .kind = KeyKind::flag, .meaning = "As in `[ground]`. It holds for the whole site"};
inline const KeyList of_load{
    &load_name,   &size,           &radius,    &corners,    &between,           &section,
    &on,          &centre,         &angle,     &load_depth, &load_weight,       &fill_wet_weight,
    &load_height, &load_slope,     &pit_depth, &existing,   &existing_pressure, &existing_age,
    &load_spread, &load_submerging};

inline constexpr Key loads{
    .name = "loads",
    .kind = KeyKind::table,
    .example = R"({ floor = "60 kPa", widening = "100 %" })",
    .meaning =
        "What each `[[load]]` that it names is brought to, as `{ floor = \"60 kPa\", bank = \"50 %\" }`: "
        "a pressure; a fill's height, or a share of its whole height; or 100 % to dig a pit. It stays "
        "until it is changed"};
inline constexpr Key placed_pressure{.name = "pressure",
                                     .dimension = dimension::stress,
                                     .allowed = {0, 1e7},
                                     .usual = existing_pressure.usual,
                                     .example = "60 kPa"};
inline constexpr Key placed_share{.name = "share", .allowed = {0, 1}, .example = "100 %"};
inline constexpr Key placed_height{
    .name = "height", .dimension = dimension::length, .allowed = {0, 1e3}, .example = "2 m"};
inline constexpr Key excavation{
    .name = "excavation",
    .dimension = dimension::length,
    .allowed = any_depth,
    .example = "2 m",
    .meaning = "Digs a wide area to this depth. Settlement is then that of the floor, and fill stands on it"};
inline constexpr Key flooded{
    .name = "flooded",
    .kind = KeyKind::flag,
    .meaning = "What this stage digs below the water table fills with water. To keep it dry, lower `water_table`"};

inline constexpr Key borehole_name{.name = "name", .kind = KeyKind::text, .meaning = "For `--set` and the report"};
inline constexpr Key borehole_position = place_key("position", "Its x and y");
inline constexpr Key bottoms{
    .name = "bottoms",
    .kind = KeyKind::table,
    .dimension = dimension::length,
    .allowed = any_depth,
    .example = R"({ peat = "3 m", clay = "10 m" })",
    .meaning =
        "The depth of the bottom of every layer, by its name or number, as `{ peat = \"3 m\", clay = "
        "\"10 m\" }`. A layer that is absent has the depth of the one above"};
inline const KeyList of_borehole{&borehole_name, &borehole_position, &bottoms};

inline constexpr Key drain_zone{
    .name = "zone",
    .kind = KeyKind::table,
    .example = R"({ size = ["40 m", "60 m"] })",
    .meaning =
        "On a site: where the drains and their vacuum are, by the keys of a `[[load]]`'s shape, as "
        "`{ between = [\"12 m\", \"26 m\"] }`. If left out, under the new fills"};
inline constexpr Key drain_top{
    .name = "top",
    .dimension = dimension::length,
    .allowed = any_depth,
    .example = "2 m",
    .meaning = "On a site: the drain is sealed above this depth, and the vacuum does not reach the surface"};
inline constexpr Key vacuum_at_tip{
    .name = "vacuum_at_tip",
    .allowed = {0, 1},
    .example = "50 %",
    .meaning = "On a site: the vacuum at the drain's tip, as a share of that at its top. It varies linearly"};

inline constexpr Key main_vertical = place_key(
    "centre",
    "On a site: the x and y of the main vertical, which gives `settlement_m` and judges `until`; 0 if left out");
inline constexpr Key points{.name = "points",
                            .kind = KeyKind::pairs,
                            .columns = {&plan_x, &plan_y},
                            .example = R"([["5 m", "15 m"], ["0 m", "15 m", "door"]])",
                            .meaning = "Further verticals in plan. Each may have a name as its third member"};
inline constexpr Key grid{.name = "grid",
                          .kind = KeyKind::table,
                          .example = R"({ spacing = "5 m" })",
                          .meaning = "Verticals for contours of settlement; see below"};
inline constexpr Key slope_length{
    .name = "slope_length",
    .dimension = dimension::length,
    .allowed = {0.1, 1000},
    .example = "5 m",
    .meaning =
        "With `offsets` or a `[[line]]`: the base length over which a slope or a change of gradient is "
        "measured; 5 m if left out"};
inline constexpr Key grid_spacing{.name = "spacing",
                                  .dimension = dimension::length,
                                  .allowed = any_width,
                                  .example = "5 m",
                                  .meaning = "Between its verticals, at the most"};
inline constexpr Key grid_from =
    place_key("from", "The x and y of one corner. If left out, the grid reaches somewhat past the loads");
inline constexpr Key grid_to = place_key("to", "Those of the opposite corner");
inline const KeyList of_grid{&grid_spacing, &grid_from, &grid_to};

inline constexpr Key line_name{.name = "name", .kind = KeyKind::text, .meaning = "For the report"};
inline constexpr Key line_from = place_key("from", "The x and y of its start");
inline constexpr Key line_to = place_key("to", "Those of its end");
inline const KeyList of_line{&line_name, &line_from, &line_to};

}  // namespace oedo::key
