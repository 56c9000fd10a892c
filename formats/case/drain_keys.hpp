#pragma once

#include "formats/case/body_keys.hpp"

// The keys of a drain, in a cell or in the ground.
namespace oedo::key {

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
    &position,  &radial_strain,  &drain_diameter, &band_width,     &band_thickness,     &spacing,
    &pattern,   &smear_diameter, &smear_ratio,    &smear_softness, &discharge_capacity, &drain_length,
    &installed, &drain_top,      &vacuum_at_tip,  &drain_zone};

}  // namespace oedo::key
