#include <cmath>

#include "report/run/site_figures.hpp"

namespace oedo::report {
namespace {

/// A longer value, such as a tabulated curve, is left to the listing of the case.
constexpr std::size_t longest_value = 250;
constexpr std::size_t longest_name = 24;

/// A layer's keys, in the case's own words.
struct Description {
  Phrases weight;
  Phrases keys;
  Phrases permeability;
  const KeyedNumbers* assumed = nullptr;

  /// `path` is such as "layer.1.".
  void add(const KeyedNumbers& numbers, const std::string& path, const std::string& key, std::string value) {
    if (key.find("strength") != npos || key == "name" || key == "thickness" || key == "drained" || key == "model" ||
        key == "assumed" || key == "spread")
      return;
    std::erase_if(value, [](char c) { return c == '"' || c == '{' || c == '}'; });
    Phrase shown = value.size() > longest_value ? "(see the case below)" : trim(value);
    const auto number = [&](const std::string& name, std::string_view typed) {
      Phrase text = trim(typed);
      const auto found = numbers.find(path + name);
      const UnitPair own = found == numbers.end() ? unit::none : unit::of(found->second.key->dimension);
      if (own.us.name != own.si.name) text.us = amount(found->second.value, own, 5).us;
      return text;
    };
    if (numbers.contains(path + key)) shown = number(key, value);
    if (numbers.contains(path + key + ".2")) {
      std::erase_if(value, [](char c) { return c == '[' || c == ']'; });
      const std::vector<std::string> ends = split(value, ',');
      shown = number(key + ".1", ends.front()) + " to " + number(key + ".2", ends.back());
    }
    if (assumed->contains(path + key) || assumed->contains(path + key + ".1")) shown += " (assumed)";
    if (key == "law" && shown.text == "constant") shown = "constant k";
    if (key == "permeability" && value.size() <= longest_value) {
      std::vector<std::string> settings;
      for (const std::string& part : split(value, ',')) {
        if (part.find('=') != npos || settings.empty()) settings.emplace_back();
        settings.back() += (settings.back().empty() ? "" : ",") + part;
      }
      for (const std::string& setting : settings) {
        const std::size_t equals = setting.find('=');
        add(numbers, path + key + ".", std::string(trim(setting.substr(0, equals))), setting.substr(equals + 1));
      }
    } else if (key == "permeability" || path.ends_with(".permeability.")) {
      permeability.push_back((key == "law" || key == "permeability" ? "" : key + " ") + shown);
    } else if (key == "unit_weight") {
      weight.push_back(shown);
    } else if (key == "moist_unit_weight" || key == "specific_gravity") {
      weight.push_back((key == "specific_gravity" ? "Gs " : "moist ") + shown);
    } else {
      keys.push_back(key + " " + shown);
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
      if (in_layer) layers.emplace_back().assumed = &input.assumed;
    } else if (const std::size_t equals = line.find(" = "); in_layer && equals != std::string::npos) {
      layers.back().add(input.numbers, fmt::format("layer.{}.", layers.size()), line.substr(0, equals),
                        line.substr(equals + 3));
    }
  }
  layers.resize(input.problem.layers.size());
  return layers;
}

/// At the end. It is NaN where it varies with the distance from a drain.
double compression_of(const Run& run, std::size_t layer, double top, double bottom) {
  const Solution& solution = run.solution;
  const Row& end = solution.stages.back().end;
  if (end.consolidation.size() > 1) return end.consolidation[1 + layer].settlement;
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
  const auto cut = std::ranges::find_if(name, [&](char c) {
    const bool begins_letter = (static_cast<unsigned char>(c) & 0xc0U) != 0x80U;  // In UTF-8.
    return begins_letter && ++letters > longest_name;
  });
  return verbatim({name.begin(), cut}) + (cut == name.end() ? "" : "…");
}

TextTable soil_table(const Run& run) {
  const Problem& problem = run.input.problem;
  const std::vector<Description> descriptions = describe_layers(run.input);
  TextTable table{{"Layer", with_unit("Depth", unit::m), with_unit("Settlement", unit::m_of_settlement), "Unit weight",
                   "Model", "Parameters", "Permeability"}};
  double top = 0;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    const double bottom = top + problem.layers[i].thickness;
    const auto& [weight, keys, permeability, marks] = descriptions[i];
    const double compression = compression_of(run, i, top, bottom);
    table.push_back({layer_name(problem, i), number_in(top, unit::m) + " to " + number_in(bottom, unit::m),
                     fixed(compression, unit::m_of_settlement, 3), weight.empty() ? "-" : join(weight, ", "),
                     problem.layers[i].model, join(keys, ", "),
                     problem.layers[i].drained ? "drained" : join(permeability, ", ")});
    top = bottom;
  }
  return table;
}

}  // namespace oedo::report
