#include "formats/lab/words.hpp"

#include <algorithm>
#include <cctype>

#include "text/format.hpp"

namespace oedo {
namespace {

bool is_chinese(unsigned char lead) {
  return lead >= 0xe4 && lead <= 0xe9;
}

/// The first character of UTF-8.
std::string_view first_of(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  return text.substr(0, lead < 0xc0 ? 1 : (lead < 0xe0 ? 2 : (lead < 0xf0 ? 3 : 4)));
}

bool is_space(std::string_view character) {
  return is_one_of(character, " |\t|\n|\u00a0|\u2002|\u2003|\u2007|\u2009|\u202f|\u3000");
}

bool is_invisible(std::string_view character) {
  return character.size() > 1 && is_one_of(character, "\u00ad|\u200b|\u200e|\u2060|\ufeff");
}

/// The letter under an accent of Latin-1, in lower case; else zero.
char bare_letter(std::string_view character) {
  constexpr std::string_view letters = "aaaaaa ceeeeiiii nooooo ouuuuy  ";
  if (character.size() != 2 || character[0] != '\xc3') return 0;
  const char letter = letters[static_cast<unsigned char>(character[1]) % letters.size()];
  return letter == ' ' ? '\0' : letter;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(), [](unsigned char c) { return std::tolower(c); });
  return lower;
}

std::string words_of(std::string_view text) {
  std::string words;
  unsigned char previous = 0;
  for (std::size_t i = 0; i < text.size();) {
    const std::string_view character = first_of(text.substr(i));
    const auto c = static_cast<unsigned char>(character[0]);
    i += character.size();
    if (is_invisible(character) || c == 0xcc) continue;  // The latter are accents that stand by themselves.
    const bool letter =
        c < 0x80 ? std::isalnum(c) != 0 : !is_space(character) && !is_one_of(character, "’|，|、|：|（|）");
    // A capital inside a word, as in PorePressure, starts a new one; but not in ΔH.
    const bool hump = i > 2 && std::isupper(c) != 0 && std::islower(previous) != 0;
    if ((!letter || hump || is_chinese(c) != is_chinese(previous)) && !words.empty() && words.back() != ' ')
      words += ' ';
    if ((c == '\'' || character == "’") && words.ends_with("σ ")) words.replace(words.size() - 1, 1, "′");
    const char bare = bare_letter(character);
    if (letter) words += bare != 0 ? std::string(1, bare) : lower_case(character);
    previous = c;
  }
  return std::string(trim(words));
}

std::string tidy_label(std::string_view text) {
  std::string label;
  while (!text.empty()) {
    const std::string_view character = first_of(text);
    text.remove_prefix(character.size());
    if (!is_space(character)) {
      if (!is_invisible(character)) label += character;
    } else if (!label.ends_with(' ')) {
      label += ' ';
    }
  }
  return std::string(trim(label));
}

std::string label_key(std::string_view text) {
  return lower_case(tidy_label(text));
}

std::string plate_key(std::string_view text) {
  std::string name = lower_case(tidy_label(text));
  const std::size_t number = name.find_first_of("123456789");
  if (number == std::string::npos) return name;
  return name.substr(0, name.substr(0, number).find_last_not_of(" -_.0") + 1) + name.substr(number);
}

std::string with_plain_marks(std::string text) {
  for (const auto& [wide, plain] :
       {std::pair{"（", "("}, {"）", ")"}, {"【", "["}, {"】", "]"}, {"：", ":"}, {"／", "/"}}) {
    for (std::size_t at = text.find(wide); at != npos; at = text.find(wide, at)) text.replace(at, 3, plain);
  }
  return text;
}

bool is_one_of(std::string_view words, std::string_view phrases) {
  for (std::size_t at = words.empty() ? npos : phrases.find(words); at != npos; at = phrases.find(words, at + 1)) {
    const std::size_t end = at + words.size();
    if ((at == 0 || phrases[at - 1] == '|') && (end == phrases.size() || phrases[end] == '|'))
      return words.find('|') == npos;
  }
  return false;
}

bool holds(std::string_view words, std::string_view phrase) {
  for (std::size_t at = phrase.empty() ? npos : words.find(phrase); at != npos; at = words.find(phrase, at + 1)) {
    const std::size_t end = at + phrase.size();
    if (is_chinese(static_cast<unsigned char>(phrase[0])) ||
        ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')))
      return true;
  }
  return false;
}

bool holds_any(std::string_view words, std::string_view phrases) {
  return any_phrase(phrases, [&](std::string_view phrase) { return holds(words, phrase); });
}

}  // namespace oedo
