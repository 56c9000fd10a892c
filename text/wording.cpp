#include "text/wording.hpp"

namespace oedo {

std::string reword(std::string_view message, const Wording& wording) {
  constexpr std::string_view opening = "⟦";
  constexpr std::string_view closing = "⟧";
  std::string text;
  for (std::size_t close = message.find(closing); close != std::string_view::npos; close = message.find(closing)) {
    const std::size_t open = message.rfind(opening, close);
    const std::size_t from = open == std::string_view::npos ? close : open + opening.size();
    const std::string_view words = message.substr(from, close - from);
    if (words.starts_with("--") || words == "-o" || words.starts_with("oedo ")) {
      text.append(message.substr(0, open)).append(wording ? wording(words) : std::string(words));
    } else {
      text.append(message.substr(0, close + closing.size()));  // The brackets are the user's own.
    }
    message.remove_prefix(close + closing.size());
  }
  return text.append(message);
}

}  // namespace oedo
