#pragma once

#include "formats/case/drain_keys.hpp"
#include "formats/case/soil_keys.hpp"
#include "formats/case/stage_keys.hpp"

// The tables of a case file, and the keys of the solver and the output.
namespace oedo::key {

inline constexpr Key title{
    .name = "title", .kind = KeyKind::text, .meaning = "A name for the report; the file's name if left out"};
inline constexpr Key specimen{
    .name = "specimen", .kind = KeyKind::table, .meaning = "The size and drainage of a laboratory specimen"};
inline constexpr Key soil{.name = "soil", .kind = KeyKind::table, .meaning = "The specimen's soil"};
inline constexpr Key ground{.name = "ground", .kind = KeyKind::table, .meaning = "A site, in place of `specimen`"};
inline constexpr Key layer{.name = "layer",
                           .kind = KeyKind::table,
                           .meaning = "The site's soils from the top down, one `[[layer]]` after another"};
inline constexpr Key apparatus{.name = "apparatus",
                               .kind = KeyKind::table,
                               .meaning = "Wall friction and frame compliance, for a specimen; may be left out"};
inline constexpr Key drain{
    .name = "drain", .kind = KeyKind::table, .meaning = "A drain for radial flow, if there is one"};
inline constexpr Key stage{
    .name = "stage", .kind = KeyKind::table, .meaning = "The loading, one `[[stage]]` after another"};
inline constexpr Key solver{.name = "solver", .kind = KeyKind::table, .meaning = "How to solve; may be left out"};
inline constexpr Key output{.name = "output", .kind = KeyKind::table, .meaning = "What to report; may be left out"};
inline const KeyList of_case{&title, &specimen, &soil,      &ground, &layer,  &borehole, &fill,
                             &load,  &drain,    &apparatus, &stage,  &solver, &output,   &line};

inline constexpr Key engine{.name = "engine",
                            .kind = KeyKind::choice,
                            .choices = "column|axisymmetric|coupled",
                            .meaning =
                                "If left out, `column`, unless only `axisymmetric` can solve the case. On "
                                "[`coupled`](coupled.md) the soil can move sideways"};
inline constexpr Key degree{
    .name = "degree", .allowed = {1, 2}, .fallback = "2", .meaning = "Of the finite elements, for `axisymmetric`"};
inline constexpr Key petsc{.name = "petsc",
                           .kind = KeyKind::text,
                           .meaning = "Options for PETSc, such as `-ksp_monitor`, for finite elements"};
inline constexpr Key kinematics{.name = "kinematics",
                                .kind = KeyKind::choice,
                                .choices = "finite|small",
                                .fallback = "finite",
                                .meaning = "`finite` lets the drainage path shorten as the soil compresses"};
inline constexpr Key tolerance{.name = "tolerance",
                               .allowed = {1e-8, 0.1},
                               .usual = {1e-7, 1e-2},
                               .fallback = "1e-4",
                               .meaning =
                                   "The error aimed at, as a fraction of the largest settlement or total stress; 1e-3 "
                                   "if left out on the `coupled` engine"};
inline const KeyList of_solver{&engine, &kinematics, &tolerance, &degree, &petsc};

inline constexpr Key times{
    .name = "times",
    .kind = KeyKind::number_list,
    .dimension = dimension::time,
    .allowed = not_negative,
    .example = "1 h",
    .meaning = "The rows of `history.csv`, rising, from the start of the run; chosen for you if left out"};
inline constexpr Key radii{
    .name = "radii",
    .kind = KeyKind::number_list,
    .dimension = dimension::short_length,
    .allowed = not_negative,
    .example = "13 mm",
    .meaning =
        "With a drain or finite elements: probes at these radii, at each of `depths` or else at the base transducer's"};
inline constexpr Key depths{
    .name = "depths",
    .kind = KeyKind::number_list,
    .dimension = dimension::length,
    .allowed = not_negative,
    .example = "5 m",
    .meaning = "Probes at these initial depths. Without `radii` they give the mean over the cross-section"};
inline constexpr Key sublayers{.name = "sublayers",
                               .allowed = {1, 1000},
                               .example = "5",
                               .meaning =
                                   "For a site: into how many the [classical calculation](calculation-sheet.md) "
                                   "divides each layer; 5 if left out"};
inline const KeyList of_output{&times,     &depths,        &radii,  &offsets, &residual_after,
                               &sublayers, &main_vertical, &points, &grid,    &slope_length};

}  // namespace oedo::key
