#include <fmt/core.h>

#include "formats/case/case.hpp"
#include "solver/solve.hpp"
#include "speed/timing.hpp"

namespace oedo::speed {
namespace {

/// 10 m of a synthetic varved clay, whose layers alternate between two soils.
std::string with_layers(std::size_t count) {
  std::string text =
      "ground = { drainage = 'top', initial_stress = '20 kPa' }\nstage = [{ stress = '120 kPa', ramp = '30 d', "
      "duration = '50 yr' }]\n";
  for (std::size_t i = 0; i < count; ++i) {
    text += fmt::format(
        "[[layer]]\nthickness = '{} m'\nunit_weight = '15 kN/m3'\nmodel = 'isotache'\nvoid_ratio = 2.0\nOCR = 1.5\nCc "
        "= {}\nCr = 0.09\nCalpha = 0.03\npermeability = {{ law = 'log', kv = '{} m/s', Ck = 1.0 }}\n",
        10.0 / static_cast<double>(count), i % 2 == 0 ? 0.9 : 0.6, i % 2 == 0 ? 1e-9 : 1e-8);
  }
  return text;
}

/// A synthetic specimen, loaded and unloaded by turns.
std::string with_stages(std::size_t count) {
  std::string text =
      "specimen = { height = '20 mm', drainage = 'both', initial_stress = '100 kPa' }\nsoil = { model = 'isotache', "
      "void_ratio = 2.0, OCR = 1.5, Cc = 0.9, Cr = 0.09, Calpha = 0.03, permeability = { law = 'log', kv = '1e-9 m/s', "
      "Ck = 1.0 } }\n";
  for (std::size_t i = 0; i < count; ++i)
    text += fmt::format("[[stage]]\nstress = '{} kPa'\nduration = '1 d'\n", i % 2 == 0 ? 200 : 100);
  return text;
}

}  // namespace

void scaling() {
  fmt::print("Reading and solving a case, with its fields, against its size\n");
  std::vector<std::string> names;
  std::vector<std::function<void()>> works;
  for (const auto& [kind, make] : {std::pair{"layers", &with_layers}, std::pair{"stages", &with_stages}}) {
    for (const std::size_t count : {10, 100, 1000}) {
      names.push_back(fmt::format("{:4} {}", count, kind));
      works.emplace_back([text = make(count)] {
        solve(read_case({"scaling", text}).problem, {.curves = true, .fields = true});
      });
    }
  }
  std::vector<double> memory;
  memory.reserve(works.size());
  // What any solve costs, mostly the pages of the program itself, is taken off.
  const double idle = peak_memory([] { solve(read_case({"idle", with_layers(1)}).problem); });
  for (const auto& work : works) memory.push_back(peak_memory(work) - idle);
  const std::vector<double> seconds = time_together(works);
  for (std::size_t i = 0; i < works.size(); ++i) {
    fmt::print("  {} {:8.1f} ms {:6.1f} MiB{}\n", names[i], 1000 * seconds[i], memory[i],
               i % 3 == 0 ? ""
                          : fmt::format("   {:4.1f} x the time, {:4.1f} x the memory", seconds[i] / seconds[i - 1],
                                        memory[i] / memory[i - 1]));
  }
}

}  // namespace oedo::speed
