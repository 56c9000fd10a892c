#pragma once

#include "models/key.hpp"

// The thresholds that several rules share. Each of the others stands beside its rule. Unless a source is named, a
// threshold is this project's own judgement.
namespace oedo::lab {

inline constexpr double new_stress = 1.02;        ///< Over the greatest so far: less is a reloading to the same stress.
inline constexpr double same_stress = 0.99;       ///< Over the stress before: less is an unloading.
inline constexpr double no_increment = 1e-3;      ///< Of the stress: a smaller change leaves the load as it was.
inline constexpr double least_relaxation = 0.02;  ///< Of the stress.
inline constexpr double usual_height = 0.02;      ///< Of a specimen whose own is not known [m].
inline constexpr Range methods_agree{1.0 / 3, 3};        ///< The root-time cv over the log-time one.
inline constexpr Range pressure_ratio_band{0.03, 0.15};  ///< u_b / stress at the end of loading, after ASTM D4186.

// In standard deviations of the noise. The greater ones are for rules that search many readings, where a false alarm
// would be likely at 3.
inline constexpr double within_noise = 3;
inline constexpr double above_noise = 4;
inline constexpr double well_above_noise = 6;
inline constexpr double far_above_noise = 8;
inline constexpr double beyond_any_noise = 10;

}  // namespace oedo::lab
