#include "text/format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/split.hpp>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numeric>

#include "models/constants.hpp"

namespace oedo {
namespace {

/// Levenshtein's distance, blind to case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t change = std::tolower(letter) == std::tolower(static_cast<unsigned char>(b[j])) ? 0 : 1;
      const std::size_t best = std::min({diagonal + change, row[j] + 1, row[j + 1] + 1});
      diagonal = row[j + 1];
      row[j + 1] = best;
    }
  }
  return row.back();
}

}  // namespace

std::string format_number(double value, int digits) {
  if (std::abs(value) >= std::pow(10, digits - 1) && std::abs(value) < 1e6) return fmt::format("{:.0f}", value);
  std::string text = fmt::format("{:.{}g}", value + 0.0, digits);
  if (const std::size_t e = text.find('e'); e != std::string::npos) {
    text = fmt::format("{}e{}", text.substr(0, e), std::stoi(text.substr(e + 1)));
  }
  return text;
}

std::string number_or_dash(double value, int digits) {
  return std::isfinite(value) ? format_number(value, digits) : "-";
}

double round_to_digits(double value, int digits) {
  std::array<char, 40> text{};
  const char* end = std::to_chars(text.begin(), text.end(), value, std::chars_format::general, digits).ptr;
  std::from_chars(text.data(), end, value);
  return value;
}

DisplayUnit time_unit(double seconds) {
  if (seconds >= year) return {"yr", year};
  if (seconds > 5 * day) return {"d", day};
  if (seconds >= 2 * hour) return {"h", hour};
  if (seconds >= 2 * minute) return {"min", minute};
  return {"s", 1};
}

std::string format_time(double seconds) {
  const DisplayUnit unit = time_unit(seconds);
  return fmt::format("{} {}", format_number(seconds / unit.size), unit.name);
}

std::string format_rough_time(double seconds, int digits) {
  const DisplayUnit unit = time_unit(seconds);
  return fmt::format("{} {}", format_number(round_to_digits(seconds / unit.size, digits)), unit.name);
}

std::string format_length(double metres) {
  return std::abs(metres) < 1 ? format_number(metres / 1e-3) + " mm" : format_number(metres) + " m";
}

std::string either(std::span<const std::string> words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 == words.size() ? " or " : ", ";
    text += words[i];
  }
  return text;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  boost::split(parts, text, [separator](char c) { return c == separator; });
  return parts;
}

std::string_view trim(std::string_view text) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string closest(std::string_view word, std::span<const std::string> candidates) {
  std::string best;
  std::size_t least = std::min<std::size_t>(1 + word.size() / 3, 3) + 1;
  for (const std::string& candidate : candidates) {
    const std::size_t distance = edit_distance(word.substr(0, 64), candidate);
    if (distance < least && distance < word.size()) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

}  // namespace oedo
