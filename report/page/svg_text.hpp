#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/phrase.hpp"

// Words in a drawing, measured without a browser.
namespace oedo::report::svg {

inline constexpr double font_size = 12;
inline constexpr double line_height = 15;
inline constexpr double half_letter = 4.2;  ///< From the baseline to the middle of a digit.

struct Letter {
  enum class Level { base, subscript, superscript };
  std::string bytes;  ///< Valid UTF-8.
  Level level = Level::base;
};
using Words = std::vector<Letter>;

/// A byte that is not UTF-8 becomes U+FFFD, and a control character a space.
Words letters_of(std::string_view text, Letter::Level level = Letter::Level::base);
/// The same, with each `_{x}` a subscript.
Words label_of(const Phrase& phrase);
/// Any bytes as the text of an element or an attribute.
std::string as_text(std::string_view text);

/// In Arial or Helvetica, at font_size.
double width_of(const Words& words);
/// Lines no wider than this, broken at spaces where there are any.
std::vector<Words> wrapped(const Words& words, double width);
inline double height_of(const std::vector<Words>& lines) {
  return line_height * static_cast<double>(lines.size());
}

struct Lettering {
  std::string_view anchor = "middle";  ///< Or start, or end.
  std::string_view colour{};
  bool upward = false;
};
/// A `text` element whose baseline passes through the point.
std::string text_at(double x, double y, const Words& words, const Lettering& how = {});
/// The first line is at the point. The others follow below it, or to its right if they read upward.
std::string lines_at(double x, double y, const std::vector<Words>& lines, const Lettering& how = {});

/// Such as ` fill="..."`. SVG 1.1 has no rgba(), so that becomes a colour and an opacity.
std::string paint(std::string_view attribute, std::string_view colour);

}  // namespace oedo::report::svg
