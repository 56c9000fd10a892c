#pragma once

#include "lab/choices.hpp"
#include "lab/crs.hpp"

// What the changes of rate and the holds of a CRS test show of creep. At equal strain, stress goes as
// rate^(Calpha / Cc).
namespace oedo::lab {

/// Below this Calpha / Cc, a soil is more likely to be short of its virgin line than to be without creep.
inline constexpr double least_creep_ratio = 0.005;
/// Calpha / Cc is in doubt if some cause may have changed it by this share.
inline constexpr double creep_ratio_tolerance = 0.2;
/// A phase is on the virgin line if it ends with more than this share of usual_slope().
inline constexpr double virgin_slope_share = 0.5;

/// Strain for each unit of ln(effective stress), over the last part of a phase that is driven; NaN if it is unclear.
double final_slope(const Crs& crs, const Phase& phase);
/// That of the virgin line, as the loading phases that cover most strain show it.
double usual_slope(const Crs& crs);

/// The first reading of phase n at which the soil has settled from the rate of the phase before to its own.
std::size_t settled_from(const Crs& crs, std::size_t n);

/// Sets the isotaches, the jumps between them and the stresses at the reference rate.
void find_isotaches(const Test& test, const Choices& choices, Crs& crs);
void find_relaxations(const Test& test, Crs& crs);

/// A gauge that reads the frame too makes the slope too large, and Calpha / Cc too small.
void doubt_frame(const Test& test, double stress, double slope, Found& ratio);

/// The median of those that are sure, or else of all with the first doubt.
Found pooled(const std::vector<RateEffect>& effects, std::string_view reason_for_none);

}  // namespace oedo::lab
