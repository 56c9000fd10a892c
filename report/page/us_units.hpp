#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The US customary unit that goes with each metric one, and the numbers in a text that might be put in it.
namespace oedo::report {

struct UsUnit {
  std::string_view name;
  double factor;  ///< How many of it there are in the metric unit.
};

/// Nothing for a time, a ratio, a unit that is customary already, or a word that is no unit.
std::optional<UsUnit> us_unit(std::string_view metric);

/// A number that stands by itself in a text, and not within a name, a date or a fraction.
struct Numeral {
  std::size_t begin = 0;  ///< At its sign.
  std::size_t end = 0;
  double value = 0;
  int digits = 0;           ///< Significant.
  int decimals = 0;         ///< Or -1, if it has an exponent.
  bool plus = false;        ///< It is written with that sign.
  std::string_view unit{};  ///< That follows it after a space, of any system.

  [[nodiscard]] std::size_t unit_end() const { return unit.empty() ? end : end + 1 + unit.size(); }
  /// To as many digits as it has, and at least three.
  [[nodiscard]] std::string in(const UsUnit& us) const;
};

std::vector<Numeral> numerals_in(std::string_view text);

/// Whether these words, between two numbers, make a range or an uncertainty of them.
bool joins_range(std::string_view words);

}  // namespace oedo::report
