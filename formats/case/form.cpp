#include "formats/case/form.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "formats/units.hpp"
#include "models/compression_law.hpp"
#include "models/permeability_law.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using View = toml::node_view<const toml::node>;
using Names = std::vector<std::string>;

constexpr std::size_t most_tables = 200;

/// `keys`, and those of the law that is chosen.
template <class Entry>
KeyList with_law(KeyList keys, const std::vector<Entry>& laws, View chosen) {
  for (const Entry& law : laws) {
    if (chosen.value<std::string_view>() == law.name) keys.insert(keys.end(), law.keys.begin(), law.keys.end());
  }
  return keys;
}

Names choices_of(const Key& key) {
  if (&key == &key::model) return names_of_laws(compression::laws());
  if (&key == &permeability::law_key) return names_of_laws(permeability::laws());
  if (key.kind == KeyKind::flag) return {"true", "false"};
  return key.choices.empty() ? Names{} : split(key.choices, '|');
}

Json field(const Key& key, const std::string& prefix, View value) {
  const std::string allowed = describe(key.allowed, key.dimension);
  return {{"key", prefix + std::string(key.name)},
          {"name", key.name},
          {"value", !value ? "" : (value.is_string() ? value.value_or<std::string>("") : write_value(*value.node()))},
          {"line", value ? value.node()->source().begin.line : 0},
          {"choices", choices_of(key)},
          {"is_text", key.kind == KeyKind::text},
          {"fallback", key.fallback},
          {"example", key.example},
          {"help", fmt::format("{}.{}", key.meaning, allowed.empty() ? "" : " It must be " + allowed + ".")}};
}

/// A key that does not belong has a field too, so that it can be cleared. Those of `nested` have fields of their own.
void add_fields(Json& fields, View table, const std::string& prefix, const KeyList& keys, const KeyList& nested) {
  std::set<std::string_view> shown;
  for (const Key* key : nested) shown.insert(key->name);
  for (const Key* key : keys) {
    if (shown.insert(key->name).second) fields.push_back(field(*key, prefix, table[key->name]));
  }
  if (!table.is_table()) return;
  for (const auto& entry : *table.as_table()) {
    const Key stray{.name = entry.first.str(),
                    .meaning = "Not a key of this table or its law, unless that is inherited"};
    if (!shown.contains(stray.name)) fields.push_back(field(stray, prefix, table[stray.name]));
  }
}

Json group(View table, const Key& kind, std::size_t number, KeyList keys) {
  const std::string path = number == 0 ? std::string(kind.name) : fmt::format("{}.{}", kind.name, number);
  const bool is_soil = &kind == &key::soil || &kind == &key::layer;
  if (is_soil) keys = with_law(concatenated(keys, key::of_soil), compression::laws(), table[key::model.name]);
  Json fields = Json::array();
  const Key& inner = is_soil ? key::permeability : key::until;
  const bool nests = is_soil || &kind == &key::stage;
  add_fields(fields, table, path + ".", keys, nests ? KeyList{&inner} : KeyList{});
  if (nests) {
    const View own = table[inner.name];
    const KeyList of_inner =
        is_soil
            ? concatenated(with_law(permeability::common_keys(), permeability::laws(), own[permeability::law_key.name]),
                           key::of_sample)
            : key::of_until;
    const std::size_t first = fields.size();
    add_fields(fields, own, fmt::format("{}.{}.", path, inner.name), of_inner, {});
    for (std::size_t i = first; i < fields.size(); ++i)
      fields[i]["name"] = fmt::format("{}.{}", inner.name, fields[i]["name"].get<std::string>());
  }
  return {{"path", path},           {"help", kind.meaning}, {"exists", static_cast<bool>(table)},
          {"repeats", number != 0}, {"is_soil", is_soil},   {"fields", std::move(fields)}};
}

}  // namespace

Json case_form(const Text& text) {
  const toml::table document = parse_document(text, {});
  const View root(document);
  Json top = Json::array({field(key::title, "", root[key::title.name])});
  Json groups = Json::array(
      {{{"path", ""}, {"help", ""}, {"exists", true}, {"repeats", false}, {"is_soil", false}, {"fields", top}}});
  const auto add = [&](const Key& kind, const KeyList& keys) {
    groups.push_back(group(root[kind.name], kind, 0, keys));
  };
  const auto add_each = [&](const Key& kind, const KeyList& keys) {
    const toml::array* list = root[kind.name].as_array();
    if (list != nullptr && list->size() > most_tables)
      throw InputError(
          fmt::format("{}: a form has room for {} of [[{}]]. Edit it as text.", text.name, most_tables, kind.name));
    for (std::size_t i = 0; list != nullptr && i < list->size(); ++i)
      groups.push_back(group(root[kind.name][i], kind, i + 1, keys));
  };
  if (document.contains(key::ground.name) || document.contains(key::layer.name)) {
    add(key::ground, key::of_ground);
    add_each(key::layer, key::of_layer);
    add_each(key::borehole, key::of_borehole);
    add(key::fill, key::of_fill);
    add_each(key::load, key::of_load);
  } else {
    add(key::specimen, key::of_specimen);
    add(key::soil, {});
    add(key::apparatus, key::of_apparatus);
  }
  add(key::drain, key::of_drain);
  add_each(key::stage, key::of_stage);
  add(key::solver, key::of_solver);
  add(key::output, key::of_output);
  add_each(key::line, key::of_line);
  return groups;
}

}  // namespace oedo
