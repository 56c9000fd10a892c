#include <cmath>

#include "report/columns.hpp"
#include "report/run/site_figures.hpp"

namespace oedo::report {
namespace {

/// A longer value, such as a tabulated curve, is left to the listing of the case.
constexpr std::size_t longest_value = 120;
constexpr std::size_t longest_name = 24;

/// A layer's keys, in the case's own words and units.
struct Description {
  std::string model;
  std::string weight;
  std::string keys;
  std::string permeability;

  void add(const std::string& key, std::string value) {
    if (key == "name" || key == "thickness" || key == "drained") return;
    std::erase_if(value, [](char c) { return c == '"' || c == '{' || c == '}'; });
    value = value.size() > longest_value ? "(see the case below)" : std::string(trim(value));
    const auto append = [](std::string& list, const std::string& item) { list += (list.empty() ? "" : ", ") + item; };
    if (key == "model") {
      model = value;
    } else if (key == "permeability") {
      // "law = log, kv = 1e-9 m/s" becomes "log, kv 1e-9 m/s".
      if (const std::size_t law = value.find("law = "); law != std::string::npos) value.erase(law, 6);
      for (std::size_t at = value.find(" ="); at != std::string::npos; at = value.find(" =")) value.erase(at, 2);
      permeability = value;
    } else if (key == "unit_weight") {
      append(weight, value);
    } else if (key == "moist_unit_weight" || key == "specific_gravity") {
      append(weight, (key == "specific_gravity" ? "Gs " : "moist ") + value);
    } else {
      append(keys, key + " " + value);
    }
  }
};

/// From Case::resolved, which has one key to a line.
std::vector<Description> describe_layers(const Case& input) {
  std::vector<Description> layers;
  bool in_layer = false;
  for (const std::string& line : split(input.resolved, '\n')) {
    if (line.starts_with('[')) {
      in_layer = line == "[[layer]]";
      if (in_layer) layers.emplace_back();
    } else if (const std::size_t equals = line.find(" = "); in_layer && equals != std::string::npos) {
      layers.back().add(line.substr(0, equals), line.substr(equals + 3));
    }
  }
  layers.resize(input.problem.layers.size());
  return layers;
}

/// At the end. It is NaN where it varies with the distance from a drain.
double compression_of(const Run& run, std::size_t layer, double top, double bottom) {
  const Solution& solution = run.solution;
  const Row& end = solution.stages.back().end;
  if (!end.layers.empty()) return end.layers[layer];
  if (run.input.problem.layers.size() == 1) return end.settlement;
  if (run.input.problem.free_strain() || solution.fields.back().stage != end.stage) return NAN;
  const auto settlement_at = [&](double depth) {
    const std::size_t width = std::max<std::size_t>(solution.grid.radii.size(), 1);
    return solution.fields.back().points[nearest(solution.grid.depths, depth) * width].settlement;
  };
  return settlement_at(top) - settlement_at(bottom);
}

}  // namespace

std::string short_name(const Problem& problem, std::size_t layer) {
  const std::string name = layer_name(problem, layer);
  std::size_t letters = 0;
  const auto cut = std::find_if(name.begin(), name.end(), [&](char c) {
    const bool begins_letter = (static_cast<unsigned char>(c) & 0xc0U) != 0x80U;  // In UTF-8.
    return begins_letter && ++letters > longest_name;
  });
  return verbatim({name.begin(), cut}) + (cut == name.end() ? "" : "…");
}

TextTable soil_table(const Run& run) {
  const Problem& problem = run.input.problem;
  const std::vector<Description> descriptions = describe_layers(run.input);
  TextTable table{{"Layer", "Depth (m)", "Settlement (m)", "Unit weight", "Model", "Parameters", "Permeability"}};
  double top = 0;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    const double bottom = top + problem.layers[i].thickness;
    const auto& [model, weight, keys, permeability] = descriptions[i];
    const double compression = compression_of(run, i, top, bottom);
    table.push_back({layer_name(problem, i), format_number(top) + " to " + format_number(bottom), metres(compression),
                     weight.empty() ? "-" : weight, model, keys, problem.layers[i].drained ? "drained" : permeability});
    top = bottom;
  }
  return table;
}

}  // namespace oedo::report
