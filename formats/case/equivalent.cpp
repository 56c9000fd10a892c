#include "formats/case/equivalent.hpp"

#include <fmt/core.h>

#include <cmath>

#include "formats/case/document.hpp"
#include "text/format.hpp"

namespace oedo {

std::map<std::string, double> equivalent_spreads() {
  // That of ch is wide enough for ground with no drains.
  return {{"ground.initial_stress", 0.8},
          {"soft_ground", 0.45},
          {"layer.1.a", 0.55},
          {"layer.1.b", 0.4},
          {"layer.1.c", 0.45},
          {"layer.1.OCR", 0.4},
          {"layer.1.permeability.cv", 1},
          {"layer.1.permeability.ch", 2.5},
          {"layer.1.permeability.Ck_strain", 0.5}};
}

std::string equivalent_ground(const std::string& title, const std::vector<studies::DatedLift>& lifts, double settlement,
                              double water_table) {
  const double thickness = round_to_digits(std::clamp(6 * settlement, 5.0, std::max(13.0, 2.5 * settlement)), 2);
  std::string text = fmt::format(R"(title = {}

[ground]
drainage = "top"
initial_stress = "25 kPa"
water_table = "{:.3g} m"

[[layer]]
thickness = "{} m"
unit_weight = "10.5 kN/m3"
model = "abc"
a = 0.015
b = 0.13
c = 0.0075
OCR = 1.3
permeability = {{ law = "log", cv = "2 m2/yr", ch = "1.6 m2/yr", Ck_strain = 0.27 }}

[drain]
diameter = "60 mm"
spacing = "1.5 m"
pattern = "square"

[fill]
unit_weight = "19 kN/m3"
saturated_unit_weight = "20 kN/m3"
)",
                                 write_value(toml::value(title)), water_table, thickness);
  for (std::size_t i = 0; i < lifts.size(); ++i) {
    const double span = i + 1 < lifts.size() ? lifts[i + 1].time - lifts[i].time : lifts[i].ramp + 30 * year;
    if (span <= 0) continue;
    text += fmt::format("\n[[stage]]\nfill = \"{:.4g} m\"\nramp = \"{:.12g} d\"\nduration = \"{:.12g} d\"\n",
                        lifts[i].thickness, std::min(lifts[i].ramp, span) / day, span / day);
  }
  return text;
}

}  // namespace oedo
