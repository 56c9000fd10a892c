#pragma once

#include <set>
#include <string>
#include <vector>

#include "formats/case/case.hpp"
#include "formats/case/document.hpp"
#include "formats/case/layer_values.hpp"
#include "text/errors.hpp"

namespace oedo {

/// The names in a text that separates them by commas.
std::vector<std::string> listed_names(std::string_view text);

/// One table of a case file. It converts and checks values by their keys' declarations, fills defaults into the table,
/// and remembers what was read, so that nothing a user wrote is silently ignored. Every refusal is an InputError.
class Section final : public Parameters {
 public:
  struct Source {
    std::string file;
    bool has_lines = true;
    const CaseModel::Values* varied = nullptr;  ///< These stand in for the numbers that are written.
    Notes notes{};
    KeyedNumbers numbers{};
    KeyedNumbers assumed{};  ///< Those of them that are marked so.
    std::map<std::string, double> spreads{};
  };

  /// Refuses any key that is not among `known`.
  Section(Source& source, toml::table& table, std::string path, const KeyList& known);

  [[nodiscard]] bool has(const Key& key) const override { return table_.contains(key.name); }
  double number(const Key& key) override;
  std::size_t choice(const Key& key) override;
  Pairs pairs(const Key& key, Trend trend) override;
  [[nodiscard]] std::string quote(const Key& key) const override;
  [[noreturn]] void refuse(const Key& key, const std::string& rule) const override;
  void note(const Key& key, const Note& remark) override;

  /// From now on a number, unless its key is `fixed`, may be a pair for the top and the bottom of a layer.
  void let_vary(KeyList fixed) { variation_.emplace(Variation{std::move(fixed)}); }
  /// Makes number() give the value at this share of the way down. It starts at the middle.
  void read_at(double share) { variation_.value().share = share; }
  [[nodiscard]] bool varies() const { return variation_ && variation_->values.vary(); }
  [[nodiscard]] const LayerValues& values() const { return variation_.value().values; }

  /// Gives a key that was left out a value that depends on the rest of the case.
  void default_to(const Key& key, std::string_view value);
  std::optional<double> optional_number(const Key& key) { return has(key) ? std::optional(number(key)) : std::nullopt; }
  /// A list, or a single value as a list of one.
  std::vector<double> numbers(const Key& key);
  std::string text(const Key& key);
  /// False if it is left out and has no default.
  bool flag(const Key& key);
  /// A table whose keys are the user's own names.
  /// Each value is read as the key that `key_of` gives for its name and its text, or else as `key`.
  struct Named {
    std::string name;
    double value;
    const Key* key;
  };
  using KeyOf = std::function<const Key&(const std::string& name, std::string_view text)>;
  std::vector<Named> named_numbers(const Key& key, const KeyOf& key_of = {});
  /// A list of pairs in any order. If they may be named, each may have its name as a third member.
  struct Row {
    std::array<double, 2> values;
    std::string name;
  };
  std::vector<Row> rows(const Key& key, bool may_be_named = false);
  /// Whether the value is this word, which then counts as read.
  bool is_word(const Key& key, std::string_view word);
  /// The place of the value among the choices.
  std::size_t choice(const Key& key, const std::vector<std::string>& choices);
  template <class Enum>
  Enum choice_as(const Key& key) {
    return static_cast<Enum>(choice(key));
  }
  /// The one of these keys that is given, or null. Refuses two.
  const Key* one_of(const KeyList& keys) const;

  Section section(const Key& key, const KeyList& known);
  /// An empty table stands in for one that is left out.
  Section optional_section(const Key& key, const KeyList& known);
  std::vector<Section> sections(const Key& key, const KeyList& known);

  /// A number that any table has given so far, by its full name.
  [[nodiscard]] std::optional<double> earlier_number(const std::string& name) const;
  /// Marks the numbers that this key lists, which have been read here or in the table `inner`.
  void mark_assumed(const Key& list, const Key& inner);
  /// The same for a table that gives the spread of such numbers.
  void read_spreads(const Key& table, const Key& inner);

  /// Such as "clay.toml:14: soil.Cr = 1.5".
  [[nodiscard]] std::string cite(const Key& key) const;
  /// Throws an error that reads: place, the name of this table, then `rule`.
  [[noreturn]] void refuse_section(const std::string& rule) const;
  /// Refuses a list of more than `most`.
  void limit(const Key& key, std::size_t most) const;
  /// Whether the table has this key and nothing has read it yet.
  [[nodiscard]] bool unread(const Key& key) const { return has(key) && !read_.contains(key.name); }
  /// Whether the key's value was written in another file.
  [[nodiscard]] bool is_inherited(const Key& key) const;
  /// Refuses any key that nothing has read, as "... is not used `context`"; or, if it is one that might have been used,
  /// for the company it keeps.
  void finish(const std::string& context, const KeyList& usable = {}, const KeyList& read_later = {}) const;

 private:
  struct Variation {
    KeyList fixed;
    double share = 0.5;
    LayerValues values{};
  };

  /// One, or two if it varies with depth. Refuses `asker` if there is none.
  [[nodiscard]] KeyedNumbers numbers_named(const std::string& name, const Key& inner, const Key& asker) const;
  void add_note(const std::string& where, const std::string& setting, Note remark);
  [[nodiscard]] std::string place_of(const Key& key) const;
  toml::node& require(const Key& key);
  double convert(const Key& key, const toml::node& node, const std::string& name);
  Row convert_row(const Key& key, const toml::node& row, std::size_t index, bool may_be_named);
  [[nodiscard]] std::string place(const toml::node& node) const;
  /// Such as "clay.toml:14: soil.Cr = 1.5", and then the rule.
  [[nodiscard]] InputError refusal(const toml::node& node, std::string_view name, std::string_view rule) const;
  [[nodiscard]] std::string full_name(std::string_view name) const;

  Source& source_;
  toml::table& table_;
  std::string path_;
  std::set<std::string_view> read_;
  std::set<std::string_view> defaulted_;
  std::set<std::string> noted_;
  std::optional<Variation> variation_;
};

}  // namespace oedo
