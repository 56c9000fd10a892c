#pragma once

#include "models/key.hpp"

// The keys that the logarithmic laws share.
namespace oedo::compression {

inline constexpr Key cc_key{
    .name = "Cc",
    .allowed = positive,
    .usual = {0.01, 15},
    .example = "0.9",
    .meaning = "Compression index: the fall in void ratio per tenfold stress on the virgin line"};
inline constexpr Key cr_key{.name = "Cr",
                            .allowed = positive,
                            .usual = {0.001, 3},
                            .example = "0.09",
                            .meaning = "Recompression and swelling index, below `Cc`"};
inline constexpr Key calpha_key{.name = "Calpha",
                                .allowed = positive,
                                .example = "0.036",
                                .meaning = "Secondary compression index: the fall in void ratio per tenfold time"};
inline constexpr Key reference_time_key{
    .name = "reference_time",
    .dimension = dimension::time,
    .allowed = positive,
    .usual = {minute, year},
    .fallback = "1 d",
    .meaning = "The age of the isotache on which the preconsolidation pressure was measured"};

/// Cr / ln 10 and Cc / ln 10.
struct Slopes {
  double elastic = 0;
  double virgin = 0;
  [[nodiscard]] double plastic() const { return virgin - elastic; }
};

Slopes read_slopes(Parameters& parameters);

/// Calpha / ln 10.
double read_creep_slope(Parameters& parameters, const Slopes& slopes);

}  // namespace oedo::compression
