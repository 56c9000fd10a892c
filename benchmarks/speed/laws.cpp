#include <fmt/core.h>

#include "formats/case/case.hpp"
#include "solver/solve.hpp"
#include "speed/timing.hpp"

namespace oedo::speed {

void laws() {
  const std::string natural = "a = 0.013, b = 0.13, c = 0.0052";
  const std::vector<std::pair<std::string, std::string>> soils{
      {"isotache", "Cc = 0.9, Cr = 0.09, Calpha = 0.036"},
      {"abc", natural},
      {"gradual", natural + ", age = '1 d'"},
      {"structured", natural + ", age = '1 d', structure = 0.08"}};
  fmt::print("A load step from 100 to 200 kPa on a synthetic clay, at the default tolerance\n");
  for (const double ocr : {1.0, 1.5, 4.0}) {
    std::vector<std::function<void()>> works;
    for (const auto& [model, keys] : soils) {
      const std::string text = fmt::format(
          "specimen = {{ height = '20 mm', drainage = 'both', initial_stress = '100 kPa' }}\n"
          "stage = [{{ stress = '200 kPa', duration = '1 d' }}]\n"
          "soil = {{ model = '{}', void_ratio = 2.0, OCR = {}, {}, permeability = {{ law = 'log', kv = '1e-9 m/s', Ck "
          "= 1.0 }} }}\n",
          model, ocr, keys);
      works.emplace_back([problem = read_case({"laws", text}).problem] { solve(problem); });
    }
    const std::vector<double> times = time_together(works);
    fmt::print("  OCR {:<3}  isotache {:.2f} ms", ocr, 1000 * times[0]);
    for (std::size_t i = 1; i < soils.size(); ++i) fmt::print("; {} {:.2f} x", soils[i].first, times[i] / times[0]);
    fmt::print("\n");
  }
}

}  // namespace oedo::speed
