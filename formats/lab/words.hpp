#pragma once

#include <string>
#include <string_view>

// Text as people type it, made fit to compare. A list of phrases is separated by '|'.
namespace oedo {

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

std::string lower_case(std::string_view text);

/// In lower case, without accents or punctuation, and with one space between words.
std::string words_of(std::string_view text);

/// A name with its kinds of space made one. Two labels with the same label_key() are the same label.
std::string tidy_label(std::string_view text);
std::string label_key(std::string_view text);

/// The same for the name of a plate, in which "SP 1", "SP-01" and "sp1" are one.
std::string plate_key(std::string_view text);

/// With the full-width brackets and colon of Chinese made plain.
std::string with_plain_marks(std::string text);

bool is_one_of(std::string_view words, std::string_view phrases);

/// Whether the phrase stands among the words. Chinese has no spaces, and so may stand anywhere.
bool holds(std::string_view words, std::string_view phrase);
bool holds_any(std::string_view words, std::string_view phrases);

/// Calls `test` with each phrase in turn, until it returns true.
template <class Test>
bool any_phrase(std::string_view phrases, Test test) {
  for (std::size_t at = 0; at < phrases.size();) {
    const std::string_view phrase = phrases.substr(at, phrases.find('|', at) - at);
    if (test(phrase)) return true;
    at += phrase.size() + 1;
  }
  return false;
}

}  // namespace oedo
