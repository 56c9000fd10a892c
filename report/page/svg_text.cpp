#include "report/page/svg_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/text_file.hpp"
#include "models/note.hpp"
#include "text/escape.hpp"
#include "text/format.hpp"

namespace oedo::report::svg {
namespace {

using Level = Letter::Level;

constexpr double small_size = 9;

/// The length of the character that begins the text; 0 if that is not well-formed UTF-8.
std::size_t character_length(std::string_view text) {
  for (std::size_t length = 1; length <= 4; ++length) {
    if (is_utf8(text.substr(0, length))) return length;
  }
  return 0;
}

/// In hundredths of the font's size. Beyond ASCII it errs on the wide side.
int advance_of(const std::string& letter) {
  constexpr std::array<int, 95> ascii{28, 28, 35, 56, 56, 89, 67, 19, 33, 33, 39, 58, 28, 33,  28, 28, 56, 56, 56,
                                      56, 56, 56, 56, 56, 56, 56, 28, 28, 58, 58, 58, 56, 102, 67, 67, 72, 72, 67,
                                      61, 78, 72, 28, 50, 67, 56, 83, 72, 78, 67, 78, 72, 67,  61, 72, 67, 94, 67,
                                      67, 61, 28, 28, 28, 47, 56, 33, 56, 56, 50, 56, 56, 28,  56, 56, 22, 22, 50,
                                      22, 83, 56, 56, 56, 56, 33, 50, 28, 56, 50, 72, 50, 50,  50, 33, 26, 33, 58};
  if (letter.size() == 1) return ascii.at(static_cast<std::size_t>(letter[0] - ' '));
  if (letter == "\u2060") return 0;
  if (letter == "′" || letter == "²" || letter == "³") return 34;
  if (letter == "−" || letter == "–" || letter == "√") return 59;
  return letter.size() == 2 ? 72 : 105;
}

double width_of(const Letter& letter) {
  return advance_of(letter.bytes) * (letter.level == Level::base ? font_size : small_size) / 100;
}

double drop_of(Level level) {
  return std::array{0.0, 3.0, -4.5}.at(static_cast<std::size_t>(level));
}

}  // namespace

Words letters_of(std::string_view text, Level level) {
  Words words;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    words.push_back({length == 0 ? "\ufffd" : printable(text.substr(0, length)), level});
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return words;
}

Words label_of(const Phrase& phrase) {
  std::string_view text = phrase.text;
  Words words;
  for (std::size_t open = text.find("_{"); open != std::string_view::npos; open = text.find("_{")) {
    const std::size_t close = text.find('}', open);
    if (close == std::string_view::npos) break;
    append(words, letters_of(text.substr(0, open)));
    append(words, letters_of(text.substr(open + 2, close - open - 2), Level::subscript));
    text.remove_prefix(close + 1);
  }
  return concatenated(std::move(words), letters_of(text));
}

std::string as_text(std::string_view text) {
  std::string valid;
  for (const Letter& letter : letters_of(text)) valid += letter.bytes;
  return escape_markup(valid);
}

double width_of(const Words& words) {
  double width = 0;
  for (const Letter& letter : words) width += width_of(letter);
  return width;
}

std::vector<Words> wrapped(const Words& words, double width) {
  std::vector<Words> lines;
  for (auto first = words.begin(); first != words.end();) {
    auto end = first + 1;
    auto space = words.end();
    for (double taken = width_of(*first); end != words.end(); ++end) {
      if (end->bytes == " ") space = end;
      taken += width_of(*end);
      if (taken > width) break;
    }
    const bool at_space = end != words.end() && space != words.end();
    lines.emplace_back(first, at_space ? space : end);
    first = at_space ? space + 1 : end;
  }
  return lines;
}

std::string text_at(double x, double y, const Words& words, const Lettering& how) {
  if (words.empty()) return "";
  std::string markup = fmt::format(R"(<text x="{:.2f}" y="{:.2f}" text-anchor="{}")", x, y, how.anchor);
  if (!how.colour.empty()) markup += paint("fill", how.colour);
  if (how.upward) markup += fmt::format(R"-( transform="rotate(-90 {:.2f} {:.2f})")-", x, y);
  markup += '>';
  // Every reader knows dy, and not every one baseline-shift.
  Level level = Level::base;
  bool in_span = false;
  for (const Letter& letter : words) {
    if (letter.level != level) {
      markup +=
          fmt::format(R"({}<tspan dy="{}" font-size="{}">)", in_span ? "</tspan>" : "",
                      drop_of(letter.level) - drop_of(level), letter.level == Level::base ? font_size : small_size);
      level = letter.level;
      in_span = true;
    }
    markup += escape_markup(letter.bytes);
  }
  return markup + (in_span ? "</tspan></text>\n" : "</text>\n");
}

std::string lines_at(double x, double y, const std::vector<Words>& lines, const Lettering& how) {
  std::string markup;
  for (const Words& line : lines) {
    markup += text_at(x, y, line, how);
    (how.upward ? x : y) += line_height;
  }
  return markup;
}

std::string paint(std::string_view attribute, std::string_view colour) {
  if (const std::size_t comma = colour.rfind(',');
      colour.starts_with("rgba(") && colour.ends_with(')') && comma != npos) {
    return fmt::format(R"-( {0}="rgb({1})" {0}-opacity="{2}")-", attribute, as_text(colour.substr(5, comma - 5)),
                       as_text(trim(colour.substr(comma + 1, colour.size() - comma - 2))));
  }
  return fmt::format(R"( {}="{}")", attribute, colour.empty() ? "none" : as_text(colour));
}

}  // namespace oedo::report::svg
