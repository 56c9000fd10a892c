#include "formats/case/section.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/case/reference.hpp"
#include "formats/units.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// A value for a message, cut short if it is long.
std::string show(const toml::node& node) {
  const std::string text = write_value(node);
  return text.size() <= 100 ? text : fmt::format("{:.80}...", text);
}

std::vector<std::string> quoted(std::vector<std::string> words) {
  for (std::string& word : words) word = fmt::format(R"("{}")", word);
  return words;
}

/// A line that a user could add for this key.
std::string sample_line(const Key& key) {
  const bool bare =
      key.kind == KeyKind::table || key.example.starts_with('[') ||
      (key.kind != KeyKind::text && key.dimension.unit.empty() && key.example.find('%') == std::string_view::npos);
  return fmt::format(fmt::runtime(bare ? "{} = {}" : R"({} = "{}")"), key.name, key.example);
}

std::string form_of(const Key& pairs) {
  return fmt::format("[{}, {}]", pairs.columns[0]->name, pairs.columns[1]->name);
}

}  // namespace

std::vector<std::string> listed_names(std::string_view text) {
  std::vector<std::string> names =
      transformed(split(text, ','), [](const std::string& name) { return std::string(trim(name)); });
  std::erase(names, "");
  return names;
}

Section::Section(Source& source, toml::table& table, std::string path, const KeyList& known)
    : source_(source), table_(table), path_(std::move(path)) {
  for (const auto& [name, node] : table_) {
    const std::string_view given = name.str();
    if (std::ranges::count(known, given, &Key::name) > 0) continue;
    std::vector<std::string> names;
    for (const Key* key : known) {
      if (std::find(names.begin(), names.end(), key->name) == names.end()) names.emplace_back(key->name);
    }
    // A true key in the wrong table must not be taken for a slip of the pen: Ck is not Cc.
    if (const std::string advice = advice_for_misplaced(given); !advice.empty())
      throw InputError(fmt::format("{}: unknown key {}. {}", place(node), full_name(given), advice));
    const std::string guess = closest(given, names);
    throw InputError(fmt::format("{}: unknown key {:.100}. {}", place(node), full_name(given),
                                 guess.empty() ? "Use " + either(names) + "." : "Did you mean " + guess + "?"));
  }
}

std::string Section::place(const toml::node& node) const {
  if (&node == &table_ && (path_.empty() || !node.source().path)) return source_.file;
  if (node.source().path && *node.source().path != source_.file)
    return fmt::format("{}:{}, for {}", *node.source().path, node.source().begin.line, source_.file);
  if (node.source().path && !source_.has_lines) return source_.file;
  return node.source().path ? fmt::format("{}:{}", source_.file, node.source().begin.line)
                            : source_.file + " with ⟦--set⟧";
}

bool Section::is_inherited(const Key& key) const {
  const toml::node* node = table_.get(key.name);
  return node != nullptr && node->source().path && *node->source().path != source_.file;
}

std::string Section::full_name(std::string_view name) const {
  return path_.empty() ? std::string(name) : fmt::format("{}.{}", path_, name);
}

std::string Section::quote(const Key& key) const {
  const toml::node* node = table_.get(key.name);
  return node != nullptr ? fmt::format("{} = {}", full_name(key.name), show(*node)) : full_name(key.name);
}

std::string Section::place_of(const Key& key) const {
  return place(has(key) && !defaulted_.contains(key.name) ? *table_.get(key.name) : table_);
}

std::string Section::cite(const Key& key) const {
  return fmt::format("{}: {}", place_of(key), quote(key));
}

void Section::refuse(const Key& key, const std::string& rule) const {
  throw InputError(fmt::format("{} {}", cite(key), rule));
}

void Section::refuse_section(const std::string& rule) const {
  throw InputError(fmt::format("{}: {} {}", place(table_), path_.empty() ? "the case" : path_, rule));
}

void Section::limit(const Key& key, std::size_t most) const {
  const toml::array* list = table_.get_as<toml::array>(key.name);
  if (list == nullptr || list->size() <= most) return;
  throw InputError(fmt::format("{}: {} has {} entries, and may have at most {}. Use fewer.", place(*list),
                               full_name(key.name), list->size(), most));
}

void Section::note(const Key& key, const Note& remark) {
  add_note(place_of(key), quote(key), remark);
}

/// The same remark on several layers or stages is one note, which lists their settings and has the place of the first.
void Section::add_note(const std::string& where, const std::string& setting, Note remark) {
  // A key may be read twice, as for the two directions of flow.
  if (!noted_.insert(std::string(remark.code) + setting).second) return;
  for (Note& earlier : source_.notes) {
    if (earlier.code == remark.code && earlier.severity == remark.severity &&
        std::equal(remark.facts.begin(), remark.facts.end(), earlier.facts.begin())) {
      std::get<std::vector<std::string>>(earlier.facts.back().value).push_back(setting);
      return;
    }
  }
  remark.facts.emplace_back("settings", std::vector{setting});
  source_.notes.push_back(remark.about(where));
}

std::optional<double> Section::earlier_number(const std::string& name) const {
  const auto found = source_.numbers.find(name);
  return found == source_.numbers.end() ? std::nullopt : std::optional(found->second.value);
}

KeyedNumbers Section::numbers_named(const std::string& name, const Key& inner, const Key& asker) const {
  KeyedNumbers found;
  for (const std::string& full : {full_name(name), fmt::format("{}.{}", full_name(inner.name), name)}) {
    for (const char* end : {"", ".1", ".2"}) {
      if (const auto number = source_.numbers.find(full + end); number != source_.numbers.end()) found.insert(*number);
    }
  }
  if (found.empty())
    refuse(asker, fmt::format("names {:.40}, which is no number of this soil. Remove that name.", name));
  return found;
}

void Section::mark_assumed(const Key& list, const Key& inner) {
  if (!has(list)) return;
  for (const std::string& name : listed_names(text(list))) source_.assumed.merge(numbers_named(name, inner, list));
}

void Section::read_spreads(const Key& table, const Key& inner) {
  if (!has(table)) return;
  for (const Named& spread : named_numbers(table)) {
    for (const auto& number : numbers_named(spread.name, inner, table)) source_.spreads[number.first] = spread.value;
  }
}

void Section::default_to(const Key& key, std::string_view value) {
  if (has(key)) return;
  assign(table_, key.name, value);
  defaulted_.insert(key.name);
}

toml::node& Section::require(const Key& key) {
  if (!key.fallback.empty()) default_to(key, key.fallback);
  if (!has(key)) {
    refuse(key, key.example.empty() ? fmt::format("is missing. Add a [{}] table.", key.name)
                                    : fmt::format("is missing. Add it, as in {}.", sample_line(key)));
  }
  read_.insert(key.name);
  return *table_.get(key.name);
}

InputError Section::refusal(const toml::node& node, std::string_view name, std::string_view rule) const {
  return InputError(fmt::format("{}: {} = {} {}", place(node), name, show(node), rule));
}

double Section::convert(const Key& key, const toml::node& node, const std::string& name) {
  if (!node.is_string() && !node.is_number()) {
    throw refusal(
        node, name,
        fmt::format("must be one {}{}.", key.dimension.name, key.example.empty() ? "" : ", as in " + sample_line(key)));
  }
  if (node.is_string() && node.as_string()->get().find(", ") != std::string::npos) {
    throw refusal(node, name,
                  R"(looks like several values. Where a list is allowed, write it as ["25 kPa", "50 kPa"].)");
  }
  double value = 0;
  try {
    value = source_.varied != nullptr && source_.varied->contains(name)
                ? source_.varied->at(name)
                : parse_quantity(node.is_string() ? node.as_string()->get() : write_value(node), key.dimension);
  } catch (const QuantityError& error) {
    throw refusal(node, name, error.what());
  }
  if (!key.allowed.contains(value)) {
    const bool is_percentage = key.example.ends_with('%') && node.is_number() && key.allowed.contains(value / 100);
    throw refusal(node, name,
                  fmt::format("must be {}.{}", describe(key.allowed, key.dimension),
                              is_percentage ? fmt::format(R"( For a percentage write "{} %".)", value) : ""));
  }
  if (!key.usual.contains(value)) {
    const Measure measure = key.dimension.measure;
    add_note(place(node), fmt::format("{} = {}", name, show(node)),
             Note::warning("unusual-value", {{"low", key.usual.low, measure}, {"high", key.usual.high, measure}}));
  }
  if (key.kind != KeyKind::number_list) source_.numbers[name] = {&key, value};
  return value;
}

double Section::number(const Key& key) {
  const toml::node& node = require(key);
  const std::string name = full_name(key.name);
  if (!variation_ || key.kind != KeyKind::number || std::ranges::count(variation_->fixed, key.name, &Key::name) > 0)
    return convert(key, node, name);
  std::array<double, 2>& ends = variation_->values.numbers[key.name];
  if (const toml::array* pair = node.as_array()) {
    if (pair->size() != 2) refuse(key, "takes one value, or two for the top and the bottom of the layer.");
    ends = {convert(key, (*pair)[0], name + ".1"), convert(key, (*pair)[1], name + ".2")};
  } else {
    ends.fill(convert(key, node, name));
  }
  return std::lerp(ends[0], ends[1], variation_->share);
}

std::vector<double> Section::numbers(const Key& key) {
  const toml::array* array = require(key).as_array();
  if (array == nullptr) return {number(key)};
  if (array->empty()) refuse(key, "is empty. Give at least one value, or remove it.");
  std::vector<double> values;
  for (const toml::node& item : *array) {
    values.push_back(convert(key, item, fmt::format("{}.{}", full_name(key.name), values.size() + 1)));
  }
  return values;
}

Section::Row Section::convert_row(const Key& key, const toml::node& row, std::size_t index, bool may_be_named) {
  const std::string name = fmt::format("{}.{}", full_name(key.name), index + 1);
  const toml::array* pair = row.as_array();
  const bool is_named = may_be_named && pair != nullptr && pair->size() == 3 && pair->back().is_string();
  if (pair == nullptr || (pair->size() != 2 && !is_named))
    throw refusal(row, name,
                  fmt::format("must be a pair, {}{}.", form_of(key), may_be_named ? ", with any name after it" : ""));
  return {{convert(*key.columns[0], (*pair)[0], name + ".1"), convert(*key.columns[1], (*pair)[1], name + ".2")},
          is_named ? pair->back().as_string()->get() : ""};
}

std::vector<Section::Row> Section::rows(const Key& key, bool may_be_named) {
  const toml::array* list = require(key).as_array();
  if (list == nullptr || list->empty() || !list->front().is_array())
    refuse(key, fmt::format("must be a list of pairs, each {}, as in {}.", form_of(key), sample_line(key)));
  std::vector<Row> all;
  for (const toml::node& row : *list) all.push_back(convert_row(key, row, all.size(), may_be_named));
  return all;
}

Pairs Section::pairs(const Key& key, Trend trend) {
  const toml::array* rows = require(key).as_array();
  if (rows == nullptr || rows->size() < 2)
    refuse(key, fmt::format("must be a list of at least two pairs, each {}.", form_of(key)));
  Pairs values;
  for (const toml::node& row : *rows) {
    const std::string name = fmt::format("{}.{}", full_name(key.name), values.size() + 1);
    const std::array value = convert_row(key, row, values.size(), false).values;
    if (!values.empty() && value[0] <= values.back()[0] * (1 + 1e-9)) {
      throw refusal(
          row, name,
          fmt::format("is not monotone: the {} must rise from pair to pair. Sort them, and leave out any loop.",
                      key.columns[0]->name));
    }
    const bool rising = trend == Trend::rising;
    if (!values.empty() && trend != Trend::any &&
        (rising ? value[1] < values.back()[1] : value[1] >= values.back()[1])) {
      throw refusal(row, name,
                    fmt::format("is not monotone: the {} must {} from pair to pair. Correct or remove this one.",
                                key.columns[1]->name, rising ? "not fall" : "fall"));
    }
    values.push_back(value);
  }
  if (variation_) variation_->values.pairs[key.name] = values;
  return values;
}

std::string Section::text(const Key& key) {
  const toml::node& node = require(key);
  if (node.is_number()) return write_value(node);
  if (!node.is_string()) refuse(key, "must be text in quotes.");
  return node.as_string()->get();
}

bool Section::flag(const Key& key) {
  if (!has(key) && key.fallback.empty()) return false;
  const toml::node& node = require(key);
  if (!node.is_boolean()) refuse(key, "must be true or false, with no quotes.");
  return node.as_boolean()->get();
}

std::vector<Section::Named> Section::named_numbers(const Key& key, const KeyOf& key_of) {
  const toml::table* table = require(key).as_table();
  if (table == nullptr || table->empty()) refuse(key, fmt::format("must be a table, as in {}.", sample_line(key)));
  std::vector<Named> values;
  for (const auto& [name, node] : *table) {
    const std::string own_name(name.str());
    const Key& own = key_of ? key_of(own_name, trim(node.value_or(std::string_view()))) : key;
    values.push_back({own_name, convert(own, node, fmt::format("{}.{}", full_name(key.name), own_name)), &own});
  }
  return values;
}

bool Section::is_word(const Key& key, std::string_view word) {
  const bool same = table_[key.name].value<std::string_view>() == word;
  if (same) read_.insert(key.name);
  return same;
}

std::size_t Section::choice(const Key& key, const std::vector<std::string>& choices) {
  if (!has(key) && key.fallback.empty()) refuse(key, "is missing. Set it to " + either(quoted(choices)) + ".");
  const std::string given = require(key).value_or<std::string>("");
  const auto found = std::find(choices.begin(), choices.end(), given);
  if (found == choices.end()) {
    const std::string guess = closest(given, choices);
    refuse(key,
           fmt::format("must be {}.{}", either(quoted(choices)), guess.empty() ? "" : " Did you mean " + guess + "?"));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

std::size_t Section::choice(const Key& key) {
  const std::size_t chosen = choice(key, split(key.choices, '|'));
  if (variation_) variation_->values.choices[key.name] = chosen;
  return chosen;
}

const Key* Section::one_of(const KeyList& keys) const {
  const Key* found = nullptr;
  for (const Key* key : keys) {
    if (!has(*key)) continue;
    if (found != nullptr) refuse(*key, fmt::format("cannot stand with {}. Remove one of them.", quote(*found)));
    found = key;
  }
  return found;
}

Section Section::section(const Key& key, const KeyList& known) {
  toml::table* table = require(key).as_table();
  if (table == nullptr) {
    refuse(key, key.example.empty() ? fmt::format("must be one table, headed [{}].", key.name)
                                    : fmt::format("must be a table, as in {}.", sample_line(key)));
  }
  return {source_, *table, full_name(key.name), known};
}

Section Section::optional_section(const Key& key, const KeyList& known) {
  table_.emplace<toml::table>(key.name);
  return section(key, known);
}

std::vector<Section> Section::sections(const Key& key, const KeyList& known) {
  if (!has(key)) refuse(key, fmt::format("is missing. Add at least one [[{}]].", key.name));
  toml::node& node = require(key);
  if (!node.is_array_of_tables()) refuse(key, fmt::format("must be a list of tables, each headed [[{}]].", key.name));
  std::vector<Section> all;
  all.reserve(node.as_array()->size());
  for (toml::node& item : *node.as_array()) {
    all.emplace_back(source_, *item.as_table(), fmt::format("{}.{}", full_name(key.name), all.size() + 1), known);
  }
  return all;
}

void Section::finish(const std::string& context, const KeyList& usable, const KeyList& read_later) const {
  for (const Key* key : usable) {
    if (unread(*key))
      refuse(*key,
             "is not used with the other keys given; see ⟦oedo keys⟧. Remove it, or add the key that it goes with.");
  }
  for (const auto& [name, node] : table_) {
    if (read_.contains(name.str()) || std::ranges::count(read_later, name.str(), &Key::name) > 0) continue;
    const std::string full = full_name(name.str());
    throw refusal(node, full, fmt::format("is not used {}. Remove it (or add ⟦--set {}=⟧).", context, full));
  }
}

}  // namespace oedo
