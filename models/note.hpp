#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

#include "models/lists.hpp"

// What the science has to tell its user, as facts. Only report/messages/ puts them in words.
namespace oedo {

/// A warning means that a result may be wrong, and an error that there is no result. All else is a note.
enum class Severity { note, warning, error };

/// A named number, list of numbers, or piece of the user's own text, such as a key or a heading.
struct Fact {
  using Value =
      std::variant<double, std::string, std::vector<std::string>, std::vector<std::size_t>, std::vector<double>>;

  /// A whole number, a flag or an enum is a count.
  template <class Number>
  requires std::is_arithmetic_v<Number> || std::is_enum_v<Number> Fact(
      std::string_view its_name, Number number,
      Measure its_measure = std::is_floating_point_v<Number> ? Measure::number : Measure::count)
      : name(its_name), value(static_cast<double>(number)), measure(its_measure) {}
  Fact(std::string_view its_name, std::string_view text) : name(its_name), value(std::string(text)) {}
  Fact(std::string_view its_name, std::vector<std::string> texts) : name(its_name), value(std::move(texts)) {}
  Fact(std::string_view its_name, std::vector<std::size_t> counts) : name(its_name), value(std::move(counts)) {}
  Fact(std::string_view its_name, std::vector<double> numbers, Measure its_measure = Measure::number)
      : name(its_name), value(std::move(numbers)), measure(its_measure) {}
  friend bool operator==(const Fact&, const Fact&) = default;

  std::string name;
  Value value;
  Measure measure = Measure::number;
};
using Facts = std::vector<Fact>;

/// Its code is listed in report/messages/, with its sentence and its remedy. A default one is empty.
struct Note {
  static Note info(std::string_view code, Facts facts = {}) {
    return {std::string(code), Severity::note, std::move(facts)};
  }
  static Note warning(std::string_view code, Facts facts = {}) {
    return {std::string(code), Severity::warning, std::move(facts)};
  }
  static Note error(std::string_view code, Facts facts = {}) {
    return {std::string(code), Severity::error, std::move(facts)};
  }

  /// The same, said of a file, a test or a key. An earlier subject stays, after this one.
  [[nodiscard]] Note about(std::string_view name) const {
    Note named = *this;
    if (!name.empty()) named.subject = std::string(name) + (subject.empty() ? "" : ": ") + subject;
    return named;
  }
  /// The same, with a note that its message quotes as {cause}.
  [[nodiscard]] Note because(Note cause) const {
    Note caused = *this;
    caused.causes.push_back(std::move(cause));
    return caused;
  }
  explicit operator bool() const { return !code.empty(); }
  friend bool operator==(const Note&, const Note&) = default;

  std::string code{};
  Severity severity = Severity::note;
  Facts facts{};
  std::string subject{};
  std::vector<Note> causes{};
};
using Notes = std::vector<Note>;

/// The facts "count", "rows", which has the first few, and "more".
inline Facts row_facts(std::vector<std::size_t> rows) {
  constexpr std::size_t most_listed = 8;
  const std::size_t count = rows.size();
  std::sort(rows.begin(), rows.end());
  rows.resize(std::min(count, most_listed));
  return {{"count", count}, {"rows", rows}, {"more", count > most_listed}};
}

inline bool has_code(const Notes& notes, std::string_view code) {
  return std::any_of(notes.begin(), notes.end(), [&](const Note& note) { return note.code == code; });
}

/// What was asked cannot be done with this input.
struct Refusal : std::runtime_error {
  explicit Refusal(Note reason) : std::runtime_error(reason.code), note(std::move(reason)) {}
  Note note;
};

}  // namespace oedo
