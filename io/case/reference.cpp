#include "io/case/reference.hpp"

#include <fmt/format.h>

#include "io/case/keys.hpp"
#include "io/case/section.hpp"
#include "io/format.hpp"
#include "io/units.hpp"
#include "models/compression_law.hpp"
#include "models/permeability_law.hpp"

namespace oedo {
namespace {

std::string kind_of_value(const Key& key) {
  const std::string example = key.example.empty() ? "" : fmt::format(", as `{}`", key.example);
  switch (key.kind) {
    case KeyKind::number:
      return fmt::format("{}{}", key.dimension.name, example);
    case KeyKind::number_list:
      return fmt::format("list, each a {}{}", key.dimension.name, example);
    case KeyKind::choice:
      return key.choices.empty() ? "name" : fmt::format("`{}`", fmt::join(split(key.choices, '|'), "`, `"));
    case KeyKind::text:
      return "text";
    case KeyKind::table:
      return "table";
  }
  return "";
}

std::string key_table(const KeyList& keys) {
  std::string text = "| Key | Value | Default | Allowed | Usual | Meaning |\n|---|---|---|---|---|---|\n";
  for (const Key* key : keys) {
    text += fmt::format("| `{}` | {} | {} | {} | {} | {} |\n", key->name, kind_of_value(*key),
                        key->fallback.empty() ? "" : fmt::format("`{}`", key->fallback),
                        describe(key->allowed, key->dimension), describe(key->usual, key->dimension), key->meaning);
  }
  return text;
}

std::string section(std::string_view heading, const KeyList& keys) {
  return fmt::format("\n## {}\n\n{}", heading, key_table(keys));
}

template <class Entry>
std::string law_sections(const Key& selector, const std::vector<Entry>& laws) {
  std::string text;
  for (const Entry& law : laws) {
    text +=
        fmt::format("\n### `{} = \"{}\"`\n\n{}\n\n{}", selector.name, law.name, law.description, key_table(law.keys));
  }
  return text;
}

constexpr std::string_view introduction = R"(# Case files

<!-- Made from the declarations of the keys by `oedo keys > docs/case-file.md`. Edit those, not this. -->

A case is a [TOML](https://toml.io) file in UTF-8, UTF-16 or Windows-1252; `oedo example` prints some. A key that is
unknown, or that the chosen model does not use, is an error. So is a value outside "Allowed", and one outside "Usual"
draws a warning.

`--set key=value` changes a key for one run: `--set soil.Cc=1.1`, `--set "stage.1.stress=300 kPa"`. Lists count from 1,
and `--set soil.OCR=` removes a key.

## Units

A value with a dimension is written in quotes with its unit: `"20 mm"`, `"63,5 mm"`, `"1e-9 m/s"`, `"0.5 %/h"`,
`"1 m²/MN"`. `"1,000 kPa"` is refused, because the comma could mean either thing. A plain number may be a percentage:
`"20 %"`. Units are products, powers and quotients of

    {}

A year is 365.25 days and a month a twelfth of that. `tsf` is the short ton per square foot.
)";

}  // namespace

std::string case_reference() {
  return fmt::format(introduction, unit_names()) + section("Top level", key::of_case) +
         section("`[specimen]`", key::of_specimen) + section("`[soil]`", key::of_soil) +
         law_sections(key::model, compression::laws()) + section("`permeability`", {&key::law}) +
         law_sections(key::law, permeability::laws()) + section("`[drain]`", key::of_drain) +
         section("`[[stage]]`", key::of_stage) + section("`until`", key::of_until) +
         "\nThe stage ends on whichever is met first.\n" + section("`[solver]`", key::of_solver) +
         section("`[output]`", key::of_output);
}

}  // namespace oedo
