#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "models/lists.hpp"

// Numbers and lists for people to read.
namespace oedo {

/// Such as 1234, 0.01235 or 1.2e-9.
std::string format_number(double value, int digits = 4);

/// A dash if it is not finite.
std::string number_or_dash(double value, int digits = 3);

/// The nearest number of so many significant digits.
double round_to_digits(double value, int digits);

struct DisplayUnit {
  std::string_view name;
  double size;  ///< In internal units.
};

/// s, min, h, d or yr, whichever keeps this time short to write.
DisplayUnit time_unit(double seconds);

std::string format_time(double seconds);
/// To so many significant digits.
std::string format_rough_time(double seconds, int digits);
/// In mm or m.
std::string format_length(double metres);

/// "a, b or c"
std::string either(std::span<const std::string> words);

inline constexpr std::size_t npos = std::string_view::npos;

std::vector<std::string> split(std::string_view text, char separator);
std::string_view trim(std::string_view text);

/// The candidate that `word` is most likely a slip for, or nothing.
std::string closest(std::string_view word, std::span<const std::string> candidates);

}  // namespace oedo
