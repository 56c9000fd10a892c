#pragma once

#include "formats/case/body_keys.hpp"
#include "models/lists.hpp"
#include "models/solid/soil.hpp"

// The keys of a layer and of any soil. Those that belong to a law are declared with it.
namespace oedo::key {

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
inline constexpr Key strength_ratio{.name = "strength_ratio",
                                    .kind = KeyKind::number_list,
                                    .allowed = {0, 5, true},
                                    .usual = {0.1, 0.8},
                                    .example = "0.25",
                                    .meaning =
                                        "S, in the undrained strength s_u = S σ'v OCR^m. If left out it is assumed: "
                                        "see [Strength](ground.md#strength)"};
inline constexpr Key strength_exponent{.name = "strength_exponent",
                                       .kind = KeyKind::number_list,
                                       .allowed = {0, 1},
                                       .usual = {0.5, 1},
                                       .example = "0.8",
                                       .meaning = "m, in that formula; 0.8 if left out"};
inline constexpr Key undrained_strength{
    .name = "undrained_strength",
    .kind = KeyKind::number_list,
    .dimension = dimension::stress,
    .allowed = positive,
    .usual = {1, 500},
    .example = "15 kPa",
    .meaning = "s_u as measured before the loading. That formula then gives only its change"};
inline constexpr Key layer_spread{
    .name = "spread",
    .kind = KeyKind::table,
    .allowed = {0, 3},
    .example = "{ CR = 0.2, kv = 0.6 }",
    .meaning =
        "For `oedo forecast`: the standard deviation of the logarithm of each of these keys. `oedo profile` writes it"};
inline const KeyList of_layer{&layer_name,         &thickness,   &unit_weight,    &specific_gravity,
                              &moist_unit_weight,  &drained,     &head,           &layer_ocr,
                              &excess_pressure,    &slurry,      &strength_ratio, &strength_exponent,
                              &undrained_strength, &layer_spread};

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
    .meaning = "Preconsolidation pressure σ'p, for every model but the two linear ones",
    .role = KeyRole::yield};
inline constexpr Key ocr{.name = "OCR",
                         .allowed = {1, infinity},
                         .usual = {1, 200},
                         .example = "1.0",
                         .meaning = "σ'p over the initial effective stress, in place of `preconsolidation`",
                         .role = KeyRole::yield,
                         .basis = Basis::ratio,
                         .in_place_of = preconsolidation.name};
inline constexpr Key pop{
    .name = "POP",
    .dimension = dimension::stress,
    .allowed = any_stress,
    .example = "20 kPa",
    .meaning = "Pre-overburden pressure, σ'p less the initial effective stress, in place of `preconsolidation`",
    .role = KeyRole::yield,
    .basis = Basis::margin,
    .spread = 0.4,
    .in_place_of = preconsolidation.name};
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
        "For a model that creeps. Under `A` the strain at the end of primary consolidation does not depend on the "
        "thickness; under `B` it does. `B` if left out, but `A` for `end-of-primary`. See [Creep](creep.md)"};
inline constexpr Key test_height{
    .name = "test_height",
    .dimension = dimension::short_length,
    .allowed = positive,
    .usual = {0.005, 0.5},
    .example = "20 mm",
    .meaning =
        "The height of a specimen, drained at both faces, in which the two hypotheses agree; 20 mm if left out. Under "
        "`A` it also says that the soil's curve is the one reached after `reference_time`"};
inline constexpr Key curve_at{
    .name = "curve_at",
    .kind = KeyKind::choice,
    .choices = "end-of-primary|reference-time",
    .meaning =
        "When that specimen reaches the soil's curve and σ'p. If left out: under `A`, `end-of-primary` unless there is "
        "a `test_height`; under `B`, `reference-time` unless the model is `end-of-primary`"};
inline constexpr Key yield_at_temperature{
    .name = "yield_at_temperature",
    .dimension = dimension::temperature,
    .allowed = temperature.allowed,
    .usual = temperature.usual,
    .example = "20 degC",
    .meaning =
        "At which `preconsolidation` or `OCR` was measured. If it is given, σ'p rises by 1 % for each degree by which "
        "`temperature` is lower"};
inline constexpr Key assumed{.name = "assumed",
                             .kind = KeyKind::text,
                             .example = "kv, Calpha",
                             .meaning =
                                 "The keys of this soil and its permeability whose values were not measured, separated "
                                 "by commas. A run warns if "
                                 "its settlement depends on one. `oedo fit` writes it"};
inline const KeyList of_soil{&model,
                             &from,
                             &void_ratio,
                             &virgin_stress,
                             &preconsolidation,
                             &ocr,
                             &pop,
                             &hypothesis,
                             &test_height,
                             &curve_at,
                             &permeability,
                             &solid::poisson_ratio_key,
                             &solid::k0_key,
                             &yield_at_temperature,
                             &assumed};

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
inline constexpr Key at_temperature{
    .name = "at_temperature",
    .dimension = dimension::temperature,
    .allowed = temperature.allowed,
    .usual = temperature.usual,
    .example = "20 degC",
    .meaning =
        "At which the permeability or cv was measured. It is corrected to `temperature` by the viscosity of water"};
inline const KeyList of_sample_state{&sample_stress, &sample_preconsolidation, &sample_age};
/// They stand in `permeability`.
inline const KeyList of_sample = concatenated(of_sample_state, {&at_temperature});

}  // namespace oedo::key
