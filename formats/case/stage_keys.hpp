#pragma once

#include "formats/case/body_keys.hpp"

// The keys of a stage, and of what ends it.
namespace oedo::key {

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
inline constexpr Key vacuum{
    .name = "vacuum",
    .dimension = dimension::stress,
    .allowed = {0, 101.325},
    .usual = {0, 95},
    .example = "70 kPa",
    .meaning =
        "With `stress`, `fill`, `level` or `loads`: suction in the drain and at an open top face, for "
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
                              "The time over which a new `stress`, `fill`, `level`, `loads`, `excavation`, `deposit`, "
                              "`vacuum` or water level "
                              "is reached, evenly; at once if left out"};
inline constexpr Key until{.name = "until",
                           .kind = KeyKind::table,
                           .example = R"({ stress = "800 kPa" })",
                           .meaning = "Ends the stage before `duration`, or in its place; see below"};
inline const KeyList of_stage{
    &stress, &strain_rate, &stress_rate,     &base_pressure, &pressure_ratio,  &fill_thickness,
    &level,  &lift_weight, &lift_wet_weight, &deposit,       &new_water_table, &heads,
    &loads,  &excavation,  &flooded,         &vacuum,        &duration,        &ramp,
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
inline constexpr Key until_consolidation{.name = "consolidation",
                                         .allowed = {0, 1, true},
                                         .usual = {0, 0.9999},
                                         .example = "99 %",
                                         .meaning =
                                             "Degree of consolidation against the last change of load alone: 1 − mean "
                                             "size of the excess pressure / that increment"};
inline constexpr Key until_overall{.name = "overall_consolidation",
                                   .allowed = until_consolidation.allowed,
                                   .usual = until_consolidation.usual,
                                   .example = "90 %",
                                   .meaning =
                                       "For a site: the degree by pressure, against all the load placed so far. It is "
                                       "judged from the end of any `ramp`"};
inline constexpr Key until_by_settlement{
    .name = "consolidation_by_settlement",
    .allowed = {0, 5, true},
    .usual = {0, 2},
    .example = "90 %",
    .meaning = "Likewise the settlement, over that which this stage's load would give in the end with no creep"};
inline constexpr Key until_layer{
    .name = "layer",
    .kind = KeyKind::text,
    .meaning = "The name or the number of the layer in which those two are judged; the whole ground if left out"};
inline const KeyList of_until{&until_stress,  &until_strain,        &until_consolidation,
                              &until_overall, &until_by_settlement, &until_layer};

}  // namespace oedo::key
