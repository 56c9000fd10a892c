#pragma once

#include "formats/case/site_keys.hpp"
#include "models/solid/soil.hpp"

// Every key of a case file, except those that belong to a soil law and are declared with it.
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
inline const KeyList of_case{&title, &specimen,  &soil,  &ground, &layer, &fill,
                             &drain, &apparatus, &stage, &solver, &output};

/// Wide enough for any soil, and narrow enough that no product of them overflows.
inline constexpr Range any_length{1e-6, 1e4};
inline constexpr Range any_stress{0, 1e7};

inline constexpr Key height{.name = "height",
                            .dimension = dimension::short_length,
                            .allowed = any_length,
                            .usual = {2e-3, 200},
                            .example = "20 mm",
                            .meaning = "Initial height"};
inline constexpr Key diameter{
    .name = "diameter",
    .dimension = dimension::short_length,
    .allowed = any_length,
    .usual = {5e-3, 20},
    .example = "63.5 mm",
    .meaning =
        "Diameter of the specimen, or of the soil that one drain serves; needed only with a drain or an apparatus"};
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

inline constexpr Key water_table{.name = "water_table",
                                 .dimension = dimension::length,
                                 .allowed = any_level,
                                 .fallback = "0 m",
                                 .meaning =
                                     "Depth of the water table; negative where water stands on the ground. Soil above "
                                     "it is still taken to be saturated"};
inline constexpr Key surface_stress{.name = initial_stress.name,
                                    .dimension = dimension::stress,
                                    .allowed = any_stress,
                                    .usual = initial_stress.usual,
                                    .fallback = "0 kPa",
                                    .example = initial_stress.example,
                                    .meaning = "A wide load that the ground has long borne. A bare surface has none"};
inline constexpr Key base{.name = "base",
                          .kind = KeyKind::choice,
                          .choices = "rough|smooth",
                          .fallback = "rough",
                          .meaning = "For the `coupled` engine: whether the soil slides on what lies below it"};
inline const KeyList of_ground{&diameter,        &drainage, &surface_stress, &water_table, &water_unit_weight,
                               &soil_submerging, &base};

inline constexpr Key thickness{.name = "thickness",
                               .dimension = dimension::length,
                               .allowed = any_length,
                               .usual = height.usual,
                               .example = "5 m",
                               .meaning = "Initial thickness"};
inline constexpr Key unit_weight{.name = "unit_weight",
                                 .dimension = dimension::unit_weight,
                                 .allowed = positive,
                                 .usual = {9, 25},
                                 .example = "16 kN/m3",
                                 .meaning = "Saturated unit weight, not the buoyant one"};
inline constexpr Key specific_gravity{.name = "specific_gravity",
                                      .allowed = {1, 25},
                                      .usual = {1, 5},
                                      .example = "2.7",
                                      .meaning = "Of the grains, in place of `unit_weight`"};
inline const KeyList of_layer{&layer_name, &thickness, &unit_weight, &specific_gravity, &moist_unit_weight,
                              &drained,    &head,      &layer_ocr,   &excess_pressure,  &slurry};

inline constexpr Key model{.name = "model", .kind = KeyKind::choice, .meaning = "The compression law; see below"};
inline constexpr Key void_ratio{.name = "void_ratio",
                                .allowed = positive,
                                .usual = {0.2, 25},
                                .example = "2.0",
                                .meaning = "Initial void ratio, e0. A soil described in strain alone needs none"};
inline constexpr Key virgin_stress{.name = "virgin_stress",
                                   .dimension = dimension::stress,
                                   .allowed = positive,
                                   .example = "40 kPa",
                                   .meaning =
                                       "If given, `void_ratio` is that of the virgin line at this stress, and e0 "
                                       "follows from the stress and σ'p at each depth"};
inline constexpr Key preconsolidation{
    .name = "preconsolidation",
    .dimension = dimension::stress,
    .allowed = positive,
    .usual = {0, 5e4},
    .example = "70 kPa",
    .meaning = "Preconsolidation pressure σ'p, for every model but the two linear ones"};
inline constexpr Key ocr{.name = "OCR",
                         .allowed = {1, infinity},
                         .usual = {1, 200},
                         .example = "1.0",
                         .meaning = "σ'p over the initial effective stress, in place of `preconsolidation`"};
inline constexpr Key pop{
    .name = "POP",
    .dimension = dimension::stress,
    .allowed = any_stress,
    .example = "20 kPa",
    .meaning = "Pre-overburden pressure, σ'p less the initial effective stress, in place of `preconsolidation`"};
inline constexpr Key permeability{.name = "permeability",
                                  .kind = KeyKind::table,
                                  .example = R"({ law = "constant", kv = "1e-9 m/s" })",
                                  .meaning = "A `law` and its keys; see below"};
inline constexpr Key from{
    .name = "from",
    .kind = KeyKind::text,
    .meaning =
        "The path, from this case's folder, of a `fitted.toml` or another file whose `[soil]` gives every key "
        "that is left out here. See [From the fit to the field](fit.md#from-the-fit-to-the-field)"};
inline constexpr Key hypothesis{
    .name = "hypothesis",
    .kind = KeyKind::choice,
    .choices = "A|B",
    .meaning =
        "For a model that creeps. With `A` it keeps to its reference curve, and creeps only after primary "
        "consolidation; `B` if left out"};
inline const KeyList of_soil{&model,        &from, &void_ratio, &virgin_stress, &preconsolidation,
                             &ocr,          &pop,  &hypothesis, &permeability,  &solid::poisson_ratio_key,
                             &solid::k0_key};

inline constexpr Key sample_stress{
    .name = "sample_stress",
    .dimension = dimension::stress,
    .allowed = any_stress,
    .example = "5 kPa",
    .meaning =
        "In place of `at_void_ratio`: `kv` and `kh` are those of a sample of this soil under this effective "
        "stress. The soil's laws carry them to the middle of the layer. `oedo fit` writes it"};
inline constexpr Key sample_preconsolidation{
    .name = "sample_preconsolidation",
    .dimension = dimension::stress,
    .allowed = any_stress,
    .example = "70 kPa",
    .meaning = "That sample's σ'p; if left out, that at the middle of the layer"};
inline constexpr Key sample_age{.name = "sample_age",
                                .dimension = dimension::time,
                                .allowed = positive,
                                .example = "1 d",
                                .meaning = "That sample's `age`, if the model has one; the soil's if left out"};
/// They stand in `permeability`.
inline const KeyList of_sample{&sample_stress, &sample_preconsolidation, &sample_age};

inline constexpr Key position{
    .name = "position",
    .kind = KeyKind::choice,
    .choices = "centre|center|rim",
    .fallback = "centre",
    .meaning = "`rim` drains outward, as a Rowe cell can, and takes no other key but `strain`"};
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
    .meaning = "`equal` is a rigid cap. `free` is a uniform load, and the default with `engine = \"axisymmetric\"`"};
inline constexpr Key band_width{
    .name = "width",
    .dimension = dimension::short_length,
    .allowed = any_length,
    .usual = {0.01, 0.5},
    .example = "100 mm",
    .meaning = "Of a band drain, in place of `diameter`, which is then 2 (width + thickness) / π"};
inline constexpr Key band_thickness{.name = "thickness",
                                    .dimension = dimension::short_length,
                                    .allowed = any_length,
                                    .usual = {5e-4, 0.05},
                                    .example = "4 mm",
                                    .meaning = "Of a band drain"};
inline constexpr Key spacing{
    .name = "spacing",
    .dimension = dimension::length,
    .allowed = any_length,
    .usual = {0.3, 10},
    .example = "1.5 m",
    .meaning = "Between drains, in place of the ground's `diameter`, which is then that of the circle of equal area"};
inline constexpr Key pattern{.name = "pattern",
                             .kind = KeyKind::choice,
                             .choices = "square|triangular",
                             .meaning = "Of drains with a `spacing`"};
inline constexpr Key smear_diameter{.name = "smear_diameter",
                                    .dimension = dimension::short_length,
                                    .allowed = any_length,
                                    .example = "200 mm",
                                    .meaning = "Outer diameter of the soil that installing the drain disturbed"};
inline constexpr Key smear_ratio{.name = "smear_ratio",
                                 .allowed = {1e-3, 1e6},
                                 .usual = {1, 20},
                                 .example = "3",
                                 .meaning = "Undisturbed over smeared horizontal permeability"};
inline constexpr Key smear_softness{
    .name = "smear_compressibility",
    .allowed = {0.01, 100},
    .usual = {0.3, 5},
    .example = "1.2",
    .meaning = "Smeared over undisturbed compression under the same stresses, in free strain; 1 if left out"};
inline constexpr Key discharge_capacity{
    .name = "discharge_capacity",
    .dimension = dimension::discharge,
    .allowed = positive,
    .example = "100 m3/yr",
    .meaning = "Flow along the drain at unit gradient; no well resistance if left out"};
inline constexpr Key drain_length{.name = "length",
                                  .dimension = dimension::length,
                                  .allowed = any_length,
                                  .example = "8 m",
                                  .meaning = "From the top, if the drain stops short of the base"};
inline const KeyList of_drain{
    &position,       &radial_strain, &drain_diameter, &band_width,         &band_thickness, &spacing,  &pattern,
    &smear_diameter, &smear_ratio,   &smear_softness, &discharge_capacity, &drain_length,   &installed};

inline constexpr Key wall_friction{.name = "wall_friction",
                                   .allowed = {0, 2},
                                   .usual = {0, 0.7},
                                   .example = "0.2",
                                   .meaning = "Coefficient of friction between soil and ring, tan δ; none if left out"};
inline constexpr Key lateral_ratio{.name = "K0",
                                   .allowed = {0, 5, true},
                                   .usual = {0.2, 2},
                                   .fallback = "0.5",
                                   .meaning =
                                       "Horizontal over vertical effective stress, for the friction. The `coupled` "
                                       "engine finds it, from the soil's `K0`"};
inline constexpr Key ring{.name = "ring",
                          .kind = KeyKind::choice,
                          .choices = "fixed|floating",
                          .fallback = "fixed",
                          .meaning = "A fixed ring stands on the base; a floating one is carried by the soil"};
inline constexpr Key slip{.name = "slip",
                          .dimension = dimension::short_length,
                          .allowed = {1e-9, 1},
                          .usual = {1e-8, 1e-3},
                          .fallback = "0.002 mm",
                          .meaning = "The movement along the wall that brings all the friction into play"};
inline constexpr Key compliance{.name = "compliance",
                                .dimension = dimension::compliance,
                                .allowed = not_negative,
                                .usual = {0, 2e-3},
                                .example = "0.05 mm/kN",
                                .meaning = "What the frame gives under load. A `strain_rate` is then the piston's"};
inline constexpr Key cap{.name = "cap",
                         .kind = KeyKind::choice,
                         .choices = "rigid|flexible",
                         .meaning = "For the `coupled` engine. Rigid, unless the drain's `strain` is free"};
inline constexpr Key platens{.name = "platens",
                             .kind = KeyKind::choice,
                             .choices = "smooth|rough",
                             .fallback = "smooth",
                             .meaning = "For the `coupled` engine: whether the soil slides on the cap and the base"};
inline const KeyList of_apparatus{&wall_friction, &lateral_ratio, &ring, &slip, &compliance, &cap, &platens};

inline constexpr Key stress{.name = "stress",
                            .dimension = dimension::stress,
                            .allowed = any_stress,
                            .usual = {0, 5e4},
                            .example = "200 kPa",
                            .meaning =
                                "Total stress on the top face, not an increment. A list makes one stage of each. "
                                "`\"hold\"` keeps the stress that was reached"};
inline constexpr Key strain_rate{
    .name = "strain_rate",
    .dimension = dimension::strain_rate,
    .allowed = {-1, 1},
    .usual = {-1e-3, 1e-3},
    .example = "1 %/h",
    .meaning =
        "Rate of settlement over the initial height, in place of `stress`. Zero relaxes, and a negative rate unloads"};
inline constexpr Key stress_rate{.name = "stress_rate",
                                 .dimension = dimension::stress_rate,
                                 .allowed = {-1e6, 1e6},
                                 .example = "20 kPa/h",
                                 .meaning = "Constant rate of loading, in place of `stress`; negative unloads"};
inline constexpr Key base_pressure{
    .name = "base_pressure",
    .dimension = dimension::stress,
    .allowed = {-any_stress.high, any_stress.high},
    .example = "20 kPa",
    .meaning = "Loads so as to keep the base excess pressure at this, in place of `stress`"};
inline constexpr Key pressure_ratio{
    .name = "pressure_ratio",
    .allowed = {-10, 1, true},
    .usual = {-0.5, 0.5},
    .example = "10 %",
    .meaning = "Loads so as to keep the base excess pressure at this share of the total stress, in place of `stress`"};
inline constexpr Key vacuum{.name = "vacuum",
                            .dimension = dimension::stress,
                            .allowed = {0, 101.325},
                            .usual = {0, 95},
                            .example = "70 kPa",
                            .meaning =
                                "With `stress`, `fill` or `level`: suction in the drain and at an open top face, for "
                                "this stage; none if left out"};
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
                          .meaning =
                              "The time over which a new `stress`, `fill`, `level`, `deposit`, `vacuum` or water level "
                              "is reached, evenly; at once if left out"};
inline constexpr Key until{.name = "until",
                           .kind = KeyKind::table,
                           .example = R"({ stress = "800 kPa" })",
                           .meaning = "Ends the stage before `duration`, or in its place; see below"};
inline const KeyList of_stage{&stress,        &strain_rate,     &stress_rate,
                              &base_pressure, &pressure_ratio,  &fill_thickness,
                              &level,         &lift_weight,     &lift_wet_weight,
                              &deposit,       &new_water_table, &heads,
                              &vacuum,        &duration,        &ramp,
                              &until};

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
    .meaning = "Degree of consolidation of a load step: 1 − mean size of the excess pressure / increment"};
inline const KeyList of_until{&until_stress, &until_strain, &until_consolidation};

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
inline const KeyList of_output{&times, &depths, &radii, &offsets, &residual_after};

}  // namespace oedo::key
