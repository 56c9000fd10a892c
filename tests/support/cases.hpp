#pragma once

#include <string>
#include <vector>

#include "formats/case/case.hpp"
#include "solver/solve.hpp"

// Cases for tests to vary. Their soils are assumed.
namespace oedo::test {

using Settings = std::vector<std::string>;

/// 20 mm, drained at the top, at 100 kPa. No stages.
inline const std::string specimen = R"([specimen]
height = "20 mm"
diameter = "63.5 mm"
drainage = "top"
initial_stress = "100 kPa"
)";

/// cv = 1e-7 m2/s in small strain, so that the time factor of `specimen` is t / 4000 s.
inline const std::string linear_soil = R"([solver]
kinematics = "small"
[soil]
model = "linear"
void_ratio = 2.0
mv = "1 1/MPa"
permeability = { law = "constant", kv = "9.81e-10 m/s" }
)";

/// After `specimen`, its keys are on lines 7 to 13.
inline const std::string clay = R"([soil]
model = "isotache"
void_ratio = 2.0
OCR = 1.0
Cc = 0.9
Cr = 0.09
Calpha = 0.036
permeability = { law = "log", kv = "1e-9 m/s", Ck = 1.0 }
)";

inline const Settings log_linear{"soil.model=log-linear", "soil.Calpha="};
inline const Settings end_of_primary{"soil.model=end-of-primary"};

inline Settings operator+(Settings first, const Settings& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// A [[stage]] from its keys, separated by semicolons.
inline std::string stage(std::string keys) {
  for (char& c : keys) c = c == ';' ? '\n' : c;
  return "[[stage]]\n" + keys + "\n";
}

inline std::string load(const std::string& stress, const std::string& duration) {
  return stage("stress = '" + stress + "'; duration = '" + duration + "'");
}

inline Case parse(const std::string& text, const Settings& settings = {}) {
  return read_case({"clay.toml", text}, settings);
}

inline std::vector<std::string_view> warning_codes(const Notes& notes) {
  std::vector<std::string_view> all;
  for (const Note& note : notes) {
    if (note.severity == Severity::warning) all.push_back(note.code);
  }
  return all;
}

inline std::vector<std::string_view> codes(const Notes& notes) {
  std::vector<std::string_view> all;
  for (const Note& note : notes) all.push_back(note.code);
  return all;
}

inline Solution simulate(const std::string& text, const Settings& settings = {}) {
  return solve(parse(text, settings).problem, {.fields = true});
}

inline Row last(const Solution& solution) {
  return solution.stages.back().end;
}

}  // namespace oedo::test
