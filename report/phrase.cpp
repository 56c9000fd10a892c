#include "report/phrase.hpp"

#include <cctype>

namespace oedo {

Phrase join(const Phrases& phrases, std::string_view joint, std::string_view last) {
  Phrase all;
  for (std::size_t i = 0; i < phrases.size(); ++i) {
    if (i > 0) all += i + 1 == phrases.size() && !last.empty() ? last : joint;
    all += phrases[i];
  }
  return all;
}

Phrase capitalised(Phrase words) {
  for (std::string* form : {&words.text, &words.us}) {
    if (!form->empty()) form->front() = static_cast<char>(std::toupper(static_cast<unsigned char>(form->front())));
  }
  return words;
}

Phrase as_sentence(Phrase clause) {
  if (!clause.empty() && !clause.text.ends_with('.') && !clause.text.ends_with('?')) clause += ".";
  return capitalised(std::move(clause));
}

}  // namespace oedo
