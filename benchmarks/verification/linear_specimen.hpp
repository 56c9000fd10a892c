#pragma once

#include <fmt/core.h>

#include <string>

// The specimen that the linear checks share: 20 mm high, in small strain, at 100 kPa.
namespace oedo::verification::linear_specimen {

inline constexpr double height = 0.02;
inline constexpr double radius = 0.03175;
inline constexpr double initial_stress = 100;
inline constexpr double increment = 100;
inline constexpr double mv = 1e-3;
inline constexpr double water = 9.81;
inline constexpr double cv = 1e-7;
inline constexpr double ch = 3e-7;
inline constexpr double final_strain = mv * increment;

/// The case without its stages.
inline std::string body(std::string_view drainage) {
  return fmt::format(R"(
specimen = {{ height = "{} m", diameter = "{} m", drainage = "{}", initial_stress = "{} kPa" }}
solver.kinematics = "small"
[soil]
model = "linear"
void_ratio = 2.0
mv = "{} 1/kPa"
permeability = {{ law = "constant", kv = "{} m/s", kh = "{} m/s" }}
)",
                     height, 2 * radius, drainage, initial_stress, mv, cv * mv * water, ch * mv * water);
}

inline std::string load_step(double duration) {
  return fmt::format("[[stage]]\nstress = \"{} kPa\"\nduration = \"{} s\"\n", initial_stress + increment, duration);
}

inline std::string strain_rate_stage(double rate, double duration) {
  return fmt::format("[[stage]]\nstrain_rate = \"{} 1/s\"\nduration = \"{} s\"\n", rate, duration);
}

}  // namespace oedo::verification::linear_specimen
