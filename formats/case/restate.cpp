#include "formats/case/restate.hpp"

#include <fmt/core.h>

#include "formats/case/document.hpp"
#include "formats/case/keys.hpp"

namespace oedo {
namespace {

/// To twelve digits, and in years or days if that is short.
std::string time_text(double seconds) {
  for (const auto& [size, unit] : {std::pair(year, "yr"), std::pair(day, "d")}) {
    if (const double count = seconds / size; count >= 1 && std::abs(std::remainder(count, 0.01)) < 1e-12 * count)
      return fmt::format("{:.12g} {}", count, unit);
  }
  return fmt::format("{:.15g} s", seconds);
}

/// The first `count` stages, each in a table of its own, where one with a list of loads stood for several.
toml::array single_stages(const toml::array& given, const std::vector<std::size_t>& tables, std::size_t count) {
  toml::array stages;
  for (std::size_t i = 0, place = 0; i < count; ++i) {
    place = i > 0 && tables[i] == tables[i - 1] ? place + 1 : 0;
    const toml::table& listed = *given[tables[i]].as_table();
    toml::table single = listed;
    for (const auto& [name, node] : listed) {
      if (node.is_array()) single.insert_or_assign(name, (*node.as_array())[place]);
    }
    stages.push_back(std::move(single));
  }
  return stages;
}

void restate_end(const Stage& stage, bool is_last, toml::table& table) {
  if (!stage.until.any()) {
    table.erase(key::until.name);
    assign(table, key::duration.name, time_text(stage.duration));
  } else if (is_last) {
    table.erase(key::duration.name);
    assign(table, key::until.name,
           fmt::format("{{ consolidation = '{:g} %' }}", 100 * stage.until.consolidation.value()));
  }
}

}  // namespace

Settings hypothesis_settings(const Problem& problem, bool is_ground, Hypothesis hypothesis) {
  Settings settings;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    const std::optional<LayerCreep>& creep = problem.layers[i].creep;
    if (!creep) continue;
    const std::string soil = is_ground ? fmt::format("layer.{}", i + 1) : "soil";
    settings.push_back(fmt::format("{}.hypothesis={}", soil, letter_of(hypothesis)));
    settings.push_back(fmt::format("{}.curve_at={}", soil, name_of(creep->curve_at)));
    settings.push_back(
        setting_of(soil + ".test_height", creep->test_height.value_or(usual_test_height), dimension::short_length));
  }
  return settings;
}

std::string restate_case(const Case& input, const Problem& changed) {
  const Hypothesis hypothesis = changed.first_creeping_layer()->creep->hypothesis;
  toml::table document =
      parse_document({input.title, input.resolved}, hypothesis_settings(changed, input.is_ground, hypothesis));
  document.erase(key::apparatus.name);

  toml::array stages = single_stages(*document[key::stage.name].as_array(), input.stage_tables, changed.stages.size());
  for (std::size_t i = 0; i < stages.size(); ++i)
    restate_end(changed.stages[i], i + 1 == stages.size(), *stages[i].as_table());
  document.insert_or_assign(key::stage.name, std::move(stages));

  document.insert(key::output.name, toml::table{});
  toml::table& output = *document[key::output.name].as_table();
  output.erase(key::residual_after.name);
  output.erase(key::times.name);
  toml::array times;
  for (const double time : changed.output_times) times.push_back(time_text(time));
  if (!times.empty()) output.insert(key::times.name, std::move(times));
  if (output.empty()) document.erase(key::output.name);
  return write_document(document);
}

}  // namespace oedo
