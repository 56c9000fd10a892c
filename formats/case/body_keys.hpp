#pragma once

#include "formats/case/plan_keys.hpp"

// The keys of a specimen and its apparatus, and of the ground as a whole.
namespace oedo::key {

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
inline constexpr Key temperature{
    .name = "temperature",
    .dimension = dimension::temperature,
    .allowed = {0, 100},
    .usual = {0, 60},
    .example = "10 degC",
    .meaning = "Of the pore water. It matters only where a soil says at what temperature it was measured"};
inline const KeyList of_specimen{&height, &diameter, &drainage, &initial_stress, &water_unit_weight, &temperature};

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
inline constexpr Key profile_depth{.name = "depth", .dimension = dimension::length, .allowed = not_negative};
inline constexpr Key profile_strength{
    .name = "strength", .dimension = dimension::stress, .allowed = positive, .usual = {1, 500}};
inline constexpr Key strength_profile{
    .name = "strength_profile",
    .kind = KeyKind::pairs,
    .columns = {&profile_depth, &profile_strength},
    .example = R"([["1 m", "12 kPa"], ["8 m", "25 kPa"]])",
    .meaning = "The undrained strength as measured against depth, for the layers that give no `undrained_strength`"};
inline const KeyList of_ground{&diameter,        &drainage,   &surface_stress,   &water_table,   &water_unit_weight,
                               &soil_submerging, &base,       &strength_profile, &ground_spread, &influence_depth,
                               &influence_ratio, &temperature};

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

}  // namespace oedo::key
