#pragma once

#include <fmt/core.h>

#include <string>
#include <type_traits>
#include <vector>

namespace oedo {

enum class Units { si, us };

/// Words for a reader of either system of units. Both forms are made from the full values, and one is chosen when it
/// is shown. Plain text is the same in both.
struct Phrase {
  Phrase() = default;
  template <class Words>
  requires std::is_convertible_v<const Words&, std::string_view> Phrase(const Words& words)
      : text(std::string_view(words)), us(text) {}  // NOLINT(google-explicit-constructor)

  /// `words` takes the Units, and gives a string.
  template <class Words>
  static Phrase each(const Words& words) {
    Phrase phrase(words(Units::si));
    phrase.us = words(Units::us);
    return phrase;
  }

  [[nodiscard]] const std::string& in(Units units) const { return units == Units::us ? us : text; }
  [[nodiscard]] bool empty() const { return text.empty(); }
  Phrase& operator+=(const Phrase& more) {
    text += more.text;
    us += more.us;
    return *this;
  }
  friend Phrase operator+(Phrase first, const Phrase& second) { return first += second; }
  friend bool operator==(const Phrase&, const Phrase&) = default;

  std::string text;  ///< In SI, as summaries and data files have it.
  std::string us;
};
using Phrases = std::vector<Phrase>;

/// A header, and then the rows.
using TextTable = std::vector<Phrases>;

template <class Argument>
decltype(auto) shown_in(Units units, const Argument& argument) {
  if constexpr (std::is_base_of_v<Phrase, Argument>) {
    return argument.in(units);
  } else {
    return argument;
  }
}

/// fmt::format(), with phrases among its arguments.
template <class... Arguments>
Phrase say(fmt::format_string<decltype(shown_in(Units{}, std::declval<const Arguments&>()))...> form,
           const Arguments&... arguments) {
  return Phrase::each([&](Units units) { return fmt::format(form, shown_in(units, arguments)...); });
}

/// With `last` before the last one, if it is given: "a, b and c".
Phrase join(const Phrases& phrases, std::string_view joint, std::string_view last = "");

Phrase capitalised(Phrase words);
/// With a capital letter, and with a full stop unless it has one.
Phrase as_sentence(Phrase clause);

}  // namespace oedo
