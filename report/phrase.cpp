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

Phrase as_sentence(Phrase clause) {
  if (clause.empty()) return clause;
  for (std::string* form : {&clause.text, &clause.us}) {
    form->front() = static_cast<char>(std::toupper(static_cast<unsigned char>(form->front())));
    if (!form->ends_with('.') && !form->ends_with('?')) *form += '.';
  }
  return clause;
}

}  // namespace oedo
