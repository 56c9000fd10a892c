#include "formats/case/equivalent.hpp"

#include <fmt/core.h>

#include <cmath>

#include "formats/case/document.hpp"
#include "text/format.hpp"

namespace oedo {

std::string equivalent_ground(const std::string& title, const std::vector<studies::DatedLift>& lifts, double settlement,
                              double duration) {
  // The layer has no weight of its own, so that one stress stands for all its depth. The drains take half the
  // record to do their work, and the top face alone would take some ten times the record.
  constexpr double drain_factor = 0.9;  // re^2 mu / 2 of the drains below [m2]
  constexpr double deepest = 25;        // Soft ground is seldom thicker [m].
  const double thickness = round_to_digits(std::clamp(10 * settlement, 0.5, std::max(deepest, 4 * settlement)), 2);
  const double time = std::max(duration, 30 * day);
  std::string text = fmt::format(R"(title = {}

[ground]
drainage = "top"
initial_stress = "30 kPa"

[[layer]]
thickness = "{} m"
unit_weight = "9.81 kN/m3"
model = "abc"
a = 0.015
b = 0.13
c = 0.0055
OCR = 1.2
permeability = {{ law = "log", cv = "{:.3g} m2/yr", ch = "{:.3g} m2/yr", Ck_strain = 0.3 }}

[drain]
diameter = "60 mm"
spacing = "1.5 m"
pattern = "square"

[fill]
unit_weight = "19 kN/m3"
saturated_unit_weight = "20 kN/m3"
)",
                                 write_value(toml::value(title)), thickness, square(thickness) / (30 * time) * year,
                                 drain_factor / (time / 2) * year);
  for (std::size_t i = 0; i < lifts.size(); ++i) {
    const double span = i + 1 < lifts.size() ? lifts[i + 1].time - lifts[i].time : lifts[i].ramp + 30 * year;
    if (span <= 0) continue;
    text += fmt::format("\n[[stage]]\nfill = \"{:.4g} m\"\nramp = \"{:.12g} d\"\nduration = \"{:.12g} d\"\n",
                        lifts[i].thickness, std::min(lifts[i].ramp, span) / day, span / day);
  }
  return text;
}

}  // namespace oedo
