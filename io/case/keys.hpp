#pragma once

#include "models/key.hpp"

// Every key of a case file, except those that belong to a soil law and are declared with it.
namespace oedo::key {

inline constexpr Key title{
    .name = "title", .kind = KeyKind::text, .meaning = "A name for the report; the file's name if left out"};
inline constexpr Key specimen{
    .name = "specimen", .kind = KeyKind::table, .meaning = "The size and drainage of a laboratory specimen"};
inline constexpr Key soil{.name = "soil", .kind = KeyKind::table, .meaning = "The specimen's soil"};
inline constexpr Key drain{
    .name = "drain", .kind = KeyKind::table, .meaning = "A drain for radial flow, if there is one"};
inline constexpr Key stage{
    .name = "stage", .kind = KeyKind::table, .meaning = "The loading, one `[[stage]]` after another"};
inline constexpr Key solver{.name = "solver", .kind = KeyKind::table, .meaning = "How to solve; may be left out"};
inline constexpr Key output{.name = "output", .kind = KeyKind::table, .meaning = "What to report; may be left out"};
inline const KeyList of_case{&title, &specimen, &soil, &drain, &stage, &solver, &output};

/// Wide enough for any soil, and narrow enough that no product of them overflows.
inline constexpr Range any_length{1e-6, 1e4};
inline constexpr Range any_stress{0, 1e7};

inline constexpr Key height{.name = "height",
                            .dimension = dimension::short_length,
                            .allowed = any_length,
                            .usual = {2e-3, 200},
                            .example = "20 mm",
                            .meaning = "Initial height"};
inline constexpr Key diameter{.name = "diameter",
                              .dimension = dimension::short_length,
                              .allowed = any_length,
                              .usual = {5e-3, 20},
                              .example = "63.5 mm",
                              .meaning = "Diameter; needed only with a drain"};
inline constexpr Key drainage{.name = "drainage",
                              .kind = KeyKind::choice,
                              .choices = "top|bottom|both|none",
                              .meaning = "The open faces; `none` needs a drain"};
inline constexpr Key initial_stress{
    .name = "initial_stress",
    .dimension = dimension::stress,
    .allowed = any_stress,
    .usual = {0, 2e4},
    .example = "10 kPa",
    .meaning = "The stress on the top face at the start, when there is no excess pressure"};
inline constexpr Key water_unit_weight{.name = "water_unit_weight",
                                       .dimension = dimension::unit_weight,
                                       .allowed = positive,
                                       .usual = {9, 12},
                                       .fallback = "9.81 kN/m3",
                                       .meaning = "Unit weight of the pore water"};
inline const KeyList of_specimen{&height, &diameter, &drainage, &initial_stress, &water_unit_weight};

inline constexpr Key model{.name = "model", .kind = KeyKind::choice, .meaning = "The compression law; see below"};
inline constexpr Key void_ratio{.name = "void_ratio",
                                .allowed = positive,
                                .usual = {0.2, 25},
                                .example = "2.0",
                                .meaning = "Initial void ratio, e0"};
inline constexpr Key preconsolidation{.name = "preconsolidation",
                                      .dimension = dimension::stress,
                                      .allowed = positive,
                                      .usual = {0, 5e4},
                                      .example = "70 kPa",
                                      .meaning = "Preconsolidation pressure σ'p, for every model but `linear`"};
inline constexpr Key ocr{.name = "OCR",
                         .allowed = {1, infinity},
                         .usual = {1, 200},
                         .example = "1.0",
                         .meaning = "σ'p over the initial effective stress, in place of `preconsolidation`"};
inline constexpr Key permeability{.name = "permeability",
                                  .kind = KeyKind::table,
                                  .example = R"({ law = "constant", kv = "1e-9 m/s" })",
                                  .meaning = "A `law` and its keys; see below"};
inline const KeyList of_soil{&model, &void_ratio, &preconsolidation, &ocr, &permeability};

inline constexpr Key law{.name = "law", .kind = KeyKind::choice, .meaning = "The permeability law"};

inline constexpr Key position{.name = "position",
                              .kind = KeyKind::choice,
                              .choices = "centre",
                              .fallback = "centre",
                              .meaning = "Where the drain is"};
inline constexpr Key drain_diameter{.name = "diameter",
                                    .dimension = dimension::short_length,
                                    .allowed = any_length,
                                    .usual = {1e-3, 2},
                                    .example = "10 mm",
                                    .meaning = "Diameter of the drain"};
inline constexpr Key radial_strain{
    .name = "strain",
    .kind = KeyKind::choice,
    .choices = "equal|free",
    .fallback = "equal",
    .meaning = "`equal` is a rigid cap. `free` is a uniform load, and needs `drainage = \"none\"`"};
inline const KeyList of_drain{&position, &drain_diameter, &radial_strain};

inline constexpr Key stress{.name = "stress",
                            .dimension = dimension::stress,
                            .allowed = any_stress,
                            .usual = {0, 5e4},
                            .example = "200 kPa",
                            .meaning =
                                "Total stress on the top face, not an increment. A list makes one stage of each. "
                                "`\"hold\"` keeps the stress that was reached"};
inline constexpr Key strain_rate{.name = "strain_rate",
                                 .dimension = dimension::strain_rate,
                                 .allowed = {-1, 1},
                                 .usual = {-1e-3, 1e-3},
                                 .example = "1 %/h",
                                 .meaning =
                                     "Rate of settlement over the initial height, in place of `stress`. "
                                     "Zero relaxes, and a negative rate unloads"};
inline constexpr Key duration{.name = "duration",
                              .dimension = dimension::time,
                              .allowed = {1e-6, 1e6 * year},
                              .usual = {1e-3, 2e4 * year},
                              .example = "24 h",
                              .meaning = "Length of the stage, with any ramp"};
inline constexpr Key ramp{.name = "ramp",
                          .dimension = dimension::time,
                          .allowed = {0, duration.allowed.high},
                          .example = "10 min",
                          .meaning = "The time over which `stress` is applied, evenly; at once if left out"};
inline constexpr Key until{.name = "until",
                           .kind = KeyKind::table,
                           .example = R"({ stress = "800 kPa" })",
                           .meaning = "Ends the stage before `duration`, or in its place; see below"};
inline const KeyList of_stage{&stress, &strain_rate, &duration, &ramp, &until};

inline constexpr Key until_stress{.name = "stress",
                                  .dimension = dimension::stress,
                                  .allowed = any_stress,
                                  .usual = stress.usual,
                                  .example = "800 kPa",
                                  .meaning = "Total stress on the top face"};
inline constexpr Key until_strain{.name = "strain",
                                  .allowed = {-1, 1, true},
                                  .example = "20 %",
                                  .meaning = "Settlement since the start of the run, over the initial height"};
inline constexpr Key until_consolidation{
    .name = "consolidation",
    .allowed = {0, 1, true},
    .usual = {0, 0.9999},
    .example = "99 %",
    .meaning = "Degree of consolidation of a load step: 1 − mean excess pressure / increment"};
inline const KeyList of_until{&until_stress, &until_strain, &until_consolidation};

inline constexpr Key engine{
    .name = "engine", .kind = KeyKind::choice, .choices = "column", .fallback = "column", .meaning = "The solver"};
inline constexpr Key kinematics{.name = "kinematics",
                                .kind = KeyKind::choice,
                                .choices = "finite|small",
                                .fallback = "finite",
                                .meaning = "`finite` lets the drainage path shorten as the soil compresses"};
inline constexpr Key tolerance{
    .name = "tolerance",
    .allowed = {1e-8, 0.1},
    .usual = {1e-7, 1e-2},
    .fallback = "1e-4",
    .meaning = "The error aimed at, as a fraction of the largest settlement or total stress"};
inline const KeyList of_solver{&engine, &kinematics, &tolerance};

inline constexpr Key times{
    .name = "times",
    .kind = KeyKind::number_list,
    .dimension = dimension::time,
    .allowed = not_negative,
    .example = "1 h",
    .meaning = "The rows of `history.csv`, rising, from the start of the run; chosen for you if left out"};
inline constexpr Key radii{.name = "radii",
                           .kind = KeyKind::number_list,
                           .dimension = dimension::short_length,
                           .allowed = not_negative,
                           .example = "13 mm",
                           .meaning = "With a drain: more pressure ports, at the depth of the base transducer"};
inline const KeyList of_output{&times, &radii};

}  // namespace oedo::key
