#include <fmt/format.h>

#include <algorithm>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "solver/initial_state.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t longest_chain = 16;

/// A soil's own key overrules every other form of the same quantity.
bool overrules(const toml::table& own, std::string_view name) {
  static const KeyList all = concatenated(soil_keys(key::of_soil), permeability_keys());
  const auto first_form = [](std::string_view form) {
    const auto found = std::ranges::find(all, form, &Key::name);
    return found == all.end() || (*found)->in_place_of.empty() ? form : (*found)->in_place_of;
  };
  for (const auto& [given, value] : own) {
    if (first_form(given.str()) == first_form(name)) return true;
  }
  return false;
}

/// The values are moved, and so keep their file and line for messages.
void fill_in(toml::table& own, toml::table& other) {
  const toml::table given = own;
  for (auto&& [name, node] : other) {
    const std::string_view word = name.str();
    if (!overrules(given, word)) node.visit([&](auto& value) { own.insert(word, std::move(value)); });
  }
}

void erase_keys(toml::table& table, const KeyList& keys) {
  for (const Key* key : keys) table.erase(key->name);
}

/// A soil that names a model of its own takes only the keys that this model has.
void keep_to_model(std::string_view model, toml::table& other) {
  const std::vector<compression::Entry>& laws = compression::laws();
  const auto law = std::ranges::find(laws, model, &compression::Entry::name);
  const auto former =
      std::ranges::find(laws, other[key::model.name].value_or(std::string_view()), &compression::Entry::name);
  if (law == laws.end()) return;
  for (const Key* key : soil_keys({})) {
    if (key->name != key::void_ratio.name && std::ranges::count(law->keys, key->name, &Key::name) == 0)
      other.erase(key->name);
  }
  erase_keys(other, {&key::hypothesis, &key::test_height, &key::curve_at});
  if (!law->has_preconsolidation) erase_keys(other, {&key::preconsolidation, &key::ocr, &key::pop});
  // To a law with a void ratio of its own, that key means something else.
  if (former != law && (law->has_own_void_ratio || (former != laws.end() && former->has_own_void_ratio)))
    erase_keys(other, {&key::void_ratio, &key::virgin_stress});
}

/// A value that is inherited keeps its mark, and one that is overruled loses it.
void inherit_marks(toml::table& own, toml::table& other) {
  const toml::table none;
  const toml::table& own_flow = own[key::permeability.name].is_table() ? *own[key::permeability.name].as_table() : none;
  std::vector<std::string> names = listed_names(own[key::assumed.name].value_or(std::string_view()));
  for (const std::string& name : listed_names(other[key::assumed.name].value_or(std::string_view()))) {
    const bool of_flow = other[key::permeability.name][name] && !own_flow.contains(permeability::law_key.name);
    if ((of_flow ? !overrules(own_flow, name) : other.contains(name) && !overrules(own, name)) &&
        std::ranges::count(names, name) == 0)
      names.push_back(name);
  }
  other.erase(key::assumed.name);
  if (!names.empty()) own.insert_or_assign(key::assumed.name, fmt::format("{}", fmt::join(names, ", ")));
}

void merge(toml::table& own, toml::table& other) {
  if (const auto model = own[key::model.name].value<std::string_view>()) keep_to_model(*model, other);
  if (overrules(own, key::preconsolidation.name)) other.erase(key::yield_at_temperature.name);
  inherit_marks(own, other);
  if (own.contains(key::void_ratio.name)) other.erase(key::virgin_stress.name);
  toml::table* own_flow = own[key::permeability.name].as_table();
  toml::table* other_flow = other[key::permeability.name].as_table();
  if (own_flow != nullptr && other_flow != nullptr && !own_flow->contains(permeability::law_key.name)) {
    const bool by_cv = own_flow->contains("cv") && !own_flow->contains("kh") &&
                       (own_flow->contains("ch") || !other_flow->contains("kh"));
    if (by_cv || own_flow->contains("at_void_ratio")) erase_keys(*other_flow, key::of_sample_state);
    if (overrules(*own_flow, "kv")) other_flow->erase(key::at_temperature.name);
    if (by_cv || own_flow->contains(key::sample_stress.name)) other_flow->erase("at_void_ratio");
    fill_in(*own_flow, *other_flow);
  }
  fill_in(own, other);
}

/// Restates whatever in a specimen's soil is relative to that specimen's initial state.
void detach(toml::table& soil, const Case& specimen) {
  for (const std::string& setting : sample_settings(specimen)) {
    const std::size_t equals = setting.find('=');
    const std::size_t name = setting.rfind('.', equals) + 1;
    assign(*soil[key::permeability.name].as_table(), setting.substr(name, equals - name), setting.substr(equals + 1));
  }
  const InitialPoint start = InitialState(specimen.problem).at(0, 0);
  if (!soil.contains(key::preconsolidation.name) && start.preconsolidation > start.stress) {
    erase_keys(soil, {&key::ocr, &key::pop});
    assign(soil, key::preconsolidation.name, fmt::format("{:.10g} kPa", start.preconsolidation));
  }
}

/// `chain` has the files that led here, and ends with that of `text`.
// NOLINTNEXTLINE(misc-no-recursion): longest_chain bounds it.
void inherit(toml::table& own, const std::string& name, const Text& text, std::vector<fs::path> chain,
             std::vector<fs::path>& files) {
  const toml::node* from = own.get(key::from.name);
  if (from == nullptr) return;
  const std::string place = !from->source().path ? text.name + " with ⟦--set⟧"
                            : text.has_lines     ? fmt::format("{}:{}", text.name, from->source().begin.line)
                                                 : text.name;
  const auto refusal = [&, quoted = write_value(*from)](std::string_view rule) {
    return InputError(fmt::format("{}: {}.from = {:.200} {}", place, name, quoted, rule));
  };
  const std::string given = from->value_or<std::string>("");
  if (given.empty() || given.find('\0') != std::string::npos)
    throw refusal(R"(must be a path in quotes, such as "fit/fitted.toml".)");
  if (text.name == nameless_case && fs::path(given).is_relative())
    throw refusal("is relative to a case whose path is not UTF-8. Rename that, or give the whole path.");
  const fs::path path = fs::path(text.name).parent_path() / given;
  std::error_code ignored;
  if (fs::is_directory(path, ignored))
    throw refusal(
        fmt::format(R"(is a folder. Name the file, as in "{}".)", (fs::path(given) / "fitted.toml").string()));
  if (!fs::is_regular_file(path, ignored))
    throw refusal(
        fmt::format("names no file: there is no {:.300}. The path starts at the case's folder.", path.string()));
  if (std::ranges::any_of(chain, [&](const fs::path& seen) { return fs::equivalent(seen, path, ignored); }))
    throw refusal("goes round in a circle, back to a file that takes its soil from here. Give one of them the values.");
  if (chain.size() > longest_chain)
    throw refusal(fmt::format("ends a chain of more than {} files. Name the last one directly.", longest_chain));
  chain.push_back(path);
  files.push_back(path);

  const Text source = read_case_text(path);
  toml::table document = parse_document(source, {});
  toml::table* soil = document[key::soil.name].as_table();
  if (soil == nullptr) throw refusal("has no [soil]. Name a fitted.toml, or another case of a specimen.");
  const bool is_second_hand = soil->contains(key::from.name);
  inherit(*soil, "soil", source, chain, files);
  if (document.contains(key::specimen.name)) {
    // Reading fills in defaults, which are not to be inherited; and the loading is of no account.
    toml::table again = parse_document(source, without_loading);
    if (is_second_hand) again.insert_or_assign(key::soil.name, *soil);
    detach(*soil, read_document(again, {source.name}));
  }
  if (name != "soil") soil->erase("age");
  own.erase(key::from.name);
  merge(own, *soil);
}

}  // namespace

std::vector<fs::path> inherit_soils(toml::table& document, const Text& text) {
  std::vector<fs::path> files;
  if (toml::table* soil = document[key::soil.name].as_table()) inherit(*soil, "soil", text, {text.name}, files);
  toml::array* layers = document[key::layer.name].as_array();
  for (std::size_t i = 0; layers != nullptr && i < layers->size(); ++i) {
    if (toml::table* layer = (*layers)[i].as_table())
      inherit(*layer, fmt::format("layer.{}", i + 1), text, {text.name}, files);
  }
  return files;
}

}  // namespace oedo
