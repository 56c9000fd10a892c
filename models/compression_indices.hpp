#pragma once

#include "models/void_ratio.hpp"

// The keys that several laws share.
namespace oedo::compression {

inline constexpr Key mv_key{.name = "mv",
                            .dimension = dimension::compressibility,
                            .allowed = positive,
                            .usual = {1e-6, 0.05},
                            .example = "1 1/MPa",
                            .meaning = "Coefficient of volume compressibility, on the initial height",
                            .role = KeyRole::compressibility};
inline constexpr Key unloading_modulus_key{
    .name = "unloading_modulus",
    .dimension = dimension::stress,
    .allowed = positive,
    .usual = {20, 1e7},
    .example = "8 MPa",
    .meaning = "If given, the constrained modulus below the greatest stress that a point has borne. At least 1 / `mv`",
    .role = KeyRole::swelling,
    .basis = Basis::stiffness};
inline constexpr Key mv_unloading_key{.name = "mv_unloading",
                                      .dimension = dimension::compressibility,
                                      .allowed = positive,
                                      .usual = {1e-7, 0.05},
                                      .example = "0.125 1/MPa",
                                      .meaning = "Its inverse, in place of `unloading_modulus`",
                                      .role = KeyRole::swelling,
                                      .in_place_of = unloading_modulus_key.name};
inline constexpr Key cc_key{
    .name = "Cc",
    .allowed = positive,
    .usual = {0.01, 15},
    .example = "0.9",
    .meaning = "Compression index: the fall in void ratio per tenfold stress on the virgin line",
    .role = KeyRole::virgin,
    .basis = Basis::void_ratio};
inline constexpr Key cr_key{.name = "Cr",
                            .allowed = positive,
                            .usual = {0.001, 3},
                            .example = "0.09",
                            .meaning = "Recompression and swelling index, below `Cc`",
                            .role = KeyRole::swelling,
                            .basis = Basis::void_ratio};
inline constexpr Key calpha_key{.name = "Calpha",
                                .allowed = positive,
                                .example = "0.036",
                                .meaning = "Secondary compression index: the fall in void ratio per tenfold time",
                                .role = KeyRole::creep,
                                .basis = Basis::void_ratio};
inline constexpr Key cc_strain_key{
    .name = "CR",
    .allowed = positive,
    .usual = {0.005, 0.8},
    .example = "0.3",
    .meaning = "Compression ratio Cc / (1 + e0), in place of `Cc`; it needs no void ratio",
    .role = KeyRole::virgin,
    .basis = Basis::strain,
    .in_place_of = cc_key.name};
inline constexpr Key cr_strain_key{.name = "RR",
                                   .allowed = positive,
                                   .usual = {5e-4, 0.2},
                                   .example = "0.03",
                                   .meaning = "Recompression ratio Cr / (1 + e0), in place of `Cr`",
                                   .role = KeyRole::swelling,
                                   .basis = Basis::strain,
                                   .in_place_of = cr_key.name};
inline constexpr Key calpha_strain_key{.name = "Calpha_strain",
                                       .allowed = positive,
                                       .example = "0.012",
                                       .meaning = "Strain per tenfold time, Calpha / (1 + e0), in place of `Calpha`",
                                       .role = KeyRole::creep,
                                       .basis = Basis::strain,
                                       .in_place_of = calpha_key.name};
inline constexpr Key a_key{.name = "a",
                           .allowed = positive,
                           .usual = {2e-4, 0.1},
                           .example = "0.013",
                           .meaning = "Natural strain per natural logarithm of stress, in recompression",
                           .role = KeyRole::swelling,
                           .basis = Basis::natural_strain};
inline constexpr Key b_key{.name = "b",
                           .allowed = positive,
                           .usual = {0.003, 0.6},
                           .example = "0.15",
                           .meaning = "The same on an isotache",
                           .role = KeyRole::virgin,
                           .basis = Basis::natural_strain};
inline constexpr Key c_key{.name = "c",
                           .allowed = positive,
                           .usual = {5e-5, 0.05},
                           .example = "0.007",
                           .meaning = "Natural strain per natural logarithm of time, in creep",
                           .role = KeyRole::creep,
                           .basis = Basis::natural_strain};
inline constexpr Key reference_time_key{
    .name = "reference_time",
    .dimension = dimension::time,
    .allowed = positive,
    .usual = {minute, year},
    .fallback = "1 d",
    .meaning = "The age of the isotache on which the preconsolidation pressure was measured"};

/// A Calpha / Cc outside these draws a warning.
inline constexpr Range usual_creep_ratios{0.005, 0.1};

/// Cr / ln 10 and Cc / ln 10.
struct Slopes {
  double elastic = 0;
  double virgin = 0;
  [[nodiscard]] double plastic() const { return virgin - elastic; }
};

Slopes read_slopes(Parameters& parameters, const VoidRatio& void_ratio);

/// Calpha / ln 10.
double read_creep_slope(Parameters& parameters, const VoidRatio& void_ratio, const Slopes& slopes);

/// a and b, and then c.
std::pair<Slopes, double> read_natural_slopes(Parameters& parameters);

}  // namespace oedo::compression
