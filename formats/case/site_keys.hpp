#pragma once

#include "models/key.hpp"

// The keys that only a site has: its fill, its water, and ground that is not at rest.
namespace oedo::key {

inline constexpr Range any_level{-1e4, 1e4};

inline constexpr Key fill{.name = "fill", .kind = KeyKind::table, .meaning = "The site's fill, if stages place any"};

inline constexpr Key layer_name{
    .name = "name",
    .kind = KeyKind::text,
    .meaning = "For `heads`, `--set` and the report. If any layer has one, the settlement of each is given"};
inline constexpr Key moist_unit_weight{.name = "moist_unit_weight",
                                       .dimension = dimension::unit_weight,
                                       .allowed = positive,
                                       .usual = {3, 25},
                                       .example = "14 kN/m3",
                                       .meaning = "Unit weight above the water table; `unit_weight` if left out"};
inline constexpr Key drained{
    .name = "drained",
    .kind = KeyKind::flag,
    .meaning = "The layer drains sideways at once and keeps its head, as a sand bed does. It needs no `permeability`"};
inline constexpr Key head{.name = "head",
                          .dimension = dimension::length,
                          .allowed = any_level,
                          .usual = {-50, 20},
                          .example = "1.5 m",
                          .meaning = "How far above the water table water rises from a drained layer, at the start"};
inline constexpr Key slurry{.name = "slurry",
                            .kind = KeyKind::flag,
                            .meaning = "The layer has just been placed, and at the start the water carries its weight"};
inline constexpr Key excess_pressure{
    .name = "excess_pressure",
    .kind = KeyKind::number_list,
    .dimension = dimension::stress,
    .allowed = {-1e7, 1e7},
    .example = "15 kPa",
    .meaning =
        "At the start: one value, or two for the layer's top and bottom. `OCR` and `POP` count from what is left"};
inline constexpr Key layer_ocr{
    .name = "OCR",
    .allowed = positive,
    .usual = {0.05, 200},
    .example = "0.7",
    .meaning = "As in `[soil]`. Below 1, the layer bears only this share of its overburden, and its water the rest",
    .role = KeyRole::yield,
    .basis = Basis::ratio};

inline constexpr Key fill_weight{.name = "unit_weight",
                                 .dimension = dimension::unit_weight,
                                 .allowed = {0, 1000, true},
                                 .usual = {0.1, 25},
                                 .example = "19 kN/m3",
                                 .meaning = "Of the fill, above the water table",
                                 .spread = 0.05};
inline constexpr Key fill_wet_weight{.name = "saturated_unit_weight",
                                     .dimension = dimension::unit_weight,
                                     .allowed = fill_weight.allowed,
                                     .usual = fill_weight.usual,
                                     .example = "21 kN/m3",
                                     .meaning = "Of the fill, below the water table; `unit_weight` if left out"};
inline constexpr Key submerging{.name = "submerging",
                                .kind = KeyKind::flag,
                                .fallback = "true",
                                .meaning = "Fill and soil become buoyant as they sink below the water table"};
inline constexpr Key soil_submerging{.name = submerging.name,
                                     .kind = KeyKind::flag,
                                     .meaning =
                                         "With no `[fill]`: soil and fill become buoyant as they sink below the water "
                                         "table. If left out, only where a `[[load]]` is a fill"};
inline constexpr Key base_width{.name = "base_width",
                                .dimension = dimension::length,
                                .allowed = {1e-3, 1e5},
                                .example = "32 m",
                                .meaning = "Of a long embankment, from toe to toe. With no base, the fill is wide"};
inline constexpr Key base_radius{.name = "base_radius",
                                 .dimension = dimension::length,
                                 .allowed = base_width.allowed,
                                 .example = "20 m",
                                 .meaning = "Of a round fill, in place of `base_width`"};
inline constexpr Key side_slope{.name = "side_slope",
                                .allowed = {0, 1000},
                                .usual = {0, 20},
                                .example = "2",
                                .meaning = "Run over rise; 0 is a wall"};
inline constexpr Key crest_width{
    .name = "crest_width",
    .dimension = dimension::length,
    .allowed = {0, base_width.allowed.high},
    .example = "20 m",
    .meaning = "In place of `side_slope`: the width, or the diameter, at the greatest `fill` or `level` of any stage"};
inline constexpr Key spread{.name = "spread",
                            .kind = KeyKind::choice,
                            .choices = "boussinesq|buisman|westergaard|2:1",
                            .fallback = "boussinesq",
                            .meaning = "That of `[ground]`, if it has one"};
inline constexpr Key ground_spread{
    .name = spread.name,
    .kind = KeyKind::choice,
    .choices = spread.choices,
    .meaning = "How loads [spread](loads.md#how-a-load-spreads); `boussinesq` if left out"};
inline constexpr Key influence_depth{.name = "influence_depth",
                                     .dimension = dimension::length,
                                     .allowed = {1e-3, 1e4},
                                     .example = "15 m",
                                     .meaning = "Below it, `[fill]`, `[[load]]` and `excavation` change no stress"};
inline constexpr Key influence_ratio{
    .name = "influence_ratio",
    .allowed = {0, 1, true},
    .example = "20 %",
    .meaning =
        "In place of `influence_depth`: that is where the added stress under the heaviest load "
        "falls to this share of the initial effective stress"};
inline const KeyList of_fill{&fill_weight, &fill_wet_weight, &submerging,  &base_width,
                             &base_radius, &side_slope,      &crest_width, &spread};

inline constexpr Key fill_thickness{
    .name = "fill",
    .dimension = dimension::length,
    .allowed = {0, 1e3},
    .usual = {0, 60},
    .example = "2 m",
    .meaning =
        "In place of `stress`: the thickness of fill placed so far, not an increment. Less than before takes some off. "
        "A list makes one stage of each"};
inline constexpr Key level{
    .name = "level",
    .dimension = dimension::length,
    .allowed = fill_thickness.allowed,
    .usual = fill_thickness.usual,
    .example = "1.5 m",
    .meaning = "In place of `fill`: tops it up or trims it, to keep its crest this far above the first ground surface"};
inline constexpr Key lift_weight{.name = fill_weight.name,
                                 .dimension = dimension::unit_weight,
                                 .allowed = fill_weight.allowed,
                                 .usual = fill_weight.usual,
                                 .example = "6 kN/m3",
                                 .meaning = "Of the fill that this stage places, if it is not that of `[fill]`"};
inline constexpr Key lift_wet_weight{
    .name = fill_wet_weight.name,
    .dimension = dimension::unit_weight,
    .allowed = fill_weight.allowed,
    .usual = fill_weight.usual,
    .example = "11 kN/m3",
    .meaning = "The same below the water table; this stage's `unit_weight` if left out"};
inline constexpr Key new_water_table{.name = "water_table",
                                     .dimension = dimension::length,
                                     .allowed = any_level,
                                     .example = "2 m",
                                     .meaning = "Its new depth, which stays until it is changed"};
inline constexpr Key heads{.name = "heads",
                           .kind = KeyKind::table,
                           .dimension = dimension::length,
                           .allowed = any_level,
                           .usual = {-100, 20},
                           .example = R"({ sand = "-2 m" })",
                           .meaning =
                               "The change of head since the start in each drained layer that it names, as "
                               "`{ sand = \"-2 m\" }`. It stays until it is changed"};
inline constexpr Key deposit{
    .name = "deposit",
    .dimension = dimension::length,
    .allowed = {0, 1e4},
    .example = "5 m",
    .meaning =
        "In place of `stress`: how much of the top layer's `thickness` has been laid so far. That layer is a `slurry`, "
        "and starts with none"};

inline constexpr Key installed{.name = "installed",
                               .dimension = dimension::time,
                               .allowed = not_negative,
                               .example = "20 d",
                               .meaning = "On a site, when the drains begin to work, from the start of the run"};

inline constexpr Key offsets{.name = "offsets",
                             .kind = KeyKind::number_list,
                             .dimension = dimension::length,
                             .allowed = {-1e5, 1e5},
                             .example = "10 m",
                             .meaning =
                                 "Further verticals, rising, along x from the centre line or the main vertical. They "
                                 "also ask for the steepest slope"};
inline constexpr Key residual_after{
    .name = "residual_after",
    .dimension = dimension::time,
    .allowed = not_negative,
    .example = "1 yr",
    .meaning = "Gives `residual_settlement_m`, from this time, counted from the start of the run, to its end"};

}  // namespace oedo::key
