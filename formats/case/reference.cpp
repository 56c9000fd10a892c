#include "formats/case/reference.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/case/keys.hpp"
#include "formats/case/limits.hpp"
#include "formats/units.hpp"
#include "models/compression_law.hpp"
#include "models/permeability_law.hpp"
#include "solver/capabilities.hpp"
#include "solver/solve.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

std::string kind_of_value(const Key& key) {
  const std::string example = key.example.empty() ? "" : fmt::format(", as `{}`", key.example);
  switch (key.kind) {
    case KeyKind::number:
      return fmt::format("{}{}", key.dimension.name, example);
    case KeyKind::number_list:
      return fmt::format(fmt::runtime(key.example.starts_with('[') ? "two of {}{}" : "list, each a {}{}"),
                         key.dimension.name, example);
    case KeyKind::pairs:
      return fmt::format("list of [{}, {}]{}", key.columns[0]->name, key.columns[1]->name, example);
    case KeyKind::choice:
      return key.choices.empty() ? "name" : fmt::format("`{}`", fmt::join(split(key.choices, '|'), "`, `"));
    case KeyKind::text:
      return "text";
    case KeyKind::flag:
      return "`true` or `false`";
    case KeyKind::table:
      return "table";
  }
  return "";
}

std::string key_table(const KeyList& keys) {
  if (keys.empty()) return "It has no keys of its own.\n";
  std::string text = "| Key | Value | Default | Allowed | Usual | Meaning |\n|---|---|---|---|---|---|\n";
  for (const Key* key : keys) {
    text += fmt::format("| `{}` | {} | {} | {} | {} | {} |\n", key->name, kind_of_value(*key),
                        key->fallback.empty() ? "" : fmt::format("`{}`", key->fallback),
                        describe(key->allowed, key->dimension), describe(key->usual, key->dimension), key->meaning);
  }
  return text;
}

/// A table of the case file, or a law within one.
struct Part {
  std::string table;
  std::string heading;
  std::string_view description;
  KeyList keys;
};

template <class Entry>
void add_laws(std::vector<Part>& parts, const Key& selector, const std::vector<Entry>& laws) {
  for (const Entry& law : laws) {
    parts.push_back(
        {parts.back().table, fmt::format("### `{} = \"{}\"`", selector.name, law.name), law.description, law.keys});
  }
}

std::vector<Part> parts() {
  std::vector<Part> all{
      {"the top level, above the first table", "## Top level",
       "A laboratory case has `[specimen]` and `[soil]`. A field case has `[ground]` and `[[layer]]`s.", key::of_case}};
  const auto add = [&](const std::string& table, std::string_view description, const KeyList& keys) {
    all.push_back({table, "## `" + table + "`", description, keys});
  };
  add("[specimen]", "A specimen has no weight.", key::of_specimen);
  add("[ground]", "See [Ground](ground.md).", key::of_ground);
  add("[[layer]]",
      "A layer also takes every key of `[soil]`. A number of its soil, weight, permeability or strength may be a pair, "
      "such as `Cc = [0.9, 0.6]`, and then varies linearly from its top to its bottom.",
      key::of_layer);
  add("[soil]", "These keys, and those of its `model`.", key::of_soil);
  add_laws(all, key::model, compression::laws());
  add("permeability = { ... }", "These common keys, and those of its `law`.",
      concatenated(permeability::common_keys(), key::of_sample));
  add_laws(all, permeability::law_key, permeability::laws());
  add("[fill]", "Stages place it, by `fill` or `level`.", key::of_fill);
  add("[[load]]",
      "A pressure, a fill or a pit, with a `name` and one shape. Stages place it, by `loads`. See [Loads in "
      "plan](loads.md).",
      key::of_load);
  add("[[borehole]]", "With any of these, a `[[layer]]` has no `thickness`.", key::of_borehole);
  add("[drain]", "One drain, and the cylinder of soil that it serves.", key::of_drain);
  add("[apparatus]", "What makes a real cell depart from the textbook.", key::of_apparatus);
  add("[[stage]]", "Each has one kind of loading, and a `duration`, an `until` or both.", key::of_stage);
  add("until = { ... }", "The stage ends on whichever is met first.", key::of_until);
  add("[solver]", "No mesh or time step has to be chosen.", key::of_solver);
  add("[output]", "See also [Outputs](outputs.md).", key::of_output);
  add("grid = { ... }", "Its rows run along x.", key::of_grid);
  add("[[line]]", "oedo chooses the verticals along it.", key::of_line);
  return all;
}

constexpr std::string_view introduction = R"(# Case files

<!-- Made from the declarations of the keys by `oedo keys > docs/case-file.md`. Edit those, not this. -->

A case is a [TOML](https://toml.io) file in UTF-8, UTF-16 or Windows-1252; `oedo example` prints some. A key that is
unknown, or that the chosen model does not use, is an error. So is a value outside "Allowed", and one outside "Usual"
draws a warning.

`--set key=value` changes a key for one run: `--set soil.Cc=1.1`, `--set "stage.1.stress=300 kPa"`. Lists count from 1,
so `stage.1.stress.3` is the third stress of the first `[[stage]]`. `--set soil.OCR=` removes a key.

## Units

A value with a dimension is written in quotes with its unit: `"20 mm"`, `"63,5 mm"`, `"1e-9 m/s"`, `"0.5 %/h"`,
`"1 m²/MN"`. `"1,000 kPa"` is refused, because the comma could mean either thing. A plain number may be a percentage:
`"20 %"`. Units are products, powers and quotients of

    {}

A year is 365.25 days and a month a twelfth of that. `tsf` and `t/ft2` are the short ton per square foot.

## Limits

| Of | At most |
|---|---|
| The file | {} MiB |
| Layers | {} |
| Stages | {}, and layers times stages {} |
| Output times | {} |
| Offsets | {} |
| Loads | {}, each with {} corners |
| Boreholes | {} |
| Points and lines | {} and {} |
| Verticals of all kinds | {}, and loads times verticals {} |
| Probes | {}, and probes times rows {} |
| Finite-element unknowns, for each MPI rank | {}, which take about 8 GB |
)";

}  // namespace

std::string case_reference() {
  std::string text =
      fmt::format(introduction, unit_names(), largest_case_file >> 20, most_layers, most_stages, most_layer_stages,
                  most_output_times, most_offsets, most_loads, most_corners, most_boreholes, most_points, most_lines,
                  most_verticals, most_load_verticals, most_probes, most_probe_rows, most_unknowns);
  for (const Part& part : parts())
    text += fmt::format("\n{}\n\n{}\n\n{}", part.heading, part.description, key_table(part.keys));
  text +=
      "\n## What each engine can solve\n\n| A case with | `column` | `axisymmetric` | `coupled` |\n|---|---|---|---|\n";
  for (const Capability& capability : capabilities()) {
    text += fmt::format("| {} |", capability.name);
    for (const bool offered : capability.offered) text += offered ? " yes |" : " no |";
    text += '\n';
  }
  return text;
}

std::vector<std::string> tables_with_key(std::string_view name) {
  std::vector<std::string> tables;
  for (const Part& part : parts()) {
    const bool has = std::ranges::count(part.keys, name, &Key::name) > 0;
    if (has && (tables.empty() || tables.back() != part.table)) tables.push_back(part.table);
  }
  return tables;
}

}  // namespace oedo
