#pragma once

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

// What oedo uses of C++20 that the libc++ of Emscripten 3.1.6 lacks. The browser's build precompiles this header into
// every file. It can go when that library has <ranges> algorithms and floating <charconv>.
namespace std {

inline from_chars_result from_chars(const char* first, const char* last, double& value) {
  double read = 0;
  const auto [end, error] = fast_float::from_chars(first, last, read);
  if (error != errc{}) return {end, error};
  // The standard refuses a number that overflows or underflows, where fast_float rounds it.
  const char* exponent = find_if(first, end, [](char c) { return c == 'e' || c == 'E'; });
  const bool has_digit = any_of(first, exponent, [](char c) { return c >= '1' && c <= '9'; });
  if (has_digit && (read == 0 || isinf(read))) return {end, errc::result_out_of_range};
  value = read;
  return {end, errc{}};
}

/// Only in the general format.
inline to_chars_result to_chars(char* first, char* last, double value, chars_format /*general*/, int digits) {
  return {fmt::format_to_n(first, static_cast<size_t>(last - first), "{:.{}g}", value, digits).out, errc{}};
}

}  // namespace std

namespace std::ranges {

struct Itself {
  template <class Value>
  const Value& operator()(const Value& value) const {
    return value;
  }
};

template <class Range, class Test>
bool any_of(const Range& range, Test test) {
  return std::any_of(range.begin(), range.end(), test);
}
template <class Range, class Test>
bool none_of(const Range& range, Test test) {
  return !ranges::any_of(range, test);
}
template <class Range>
bool is_sorted(const Range& range) {
  return std::is_sorted(range.begin(), range.end());
}
template <class Range>
void sort(Range& range) {
  std::sort(range.begin(), range.end());
}
template <class Range, class Value>
void replace(Range& range, const Value& old, const Value& value) {
  std::replace(range.begin(), range.end(), old, value);
}
template <class Range, class Value>
auto count(const Range& range, const Value& value) {
  return std::count(range.begin(), range.end(), value);
}
template <class Range, class Test>
auto adjacent_find(Range& range, Test test) {
  return std::adjacent_find(range.begin(), range.end(), test);
}
template <class Range, class Value, class Part = Itself>
auto find(Range& range, const Value& value, Part part = {}) {
  return std::find_if(range.begin(), range.end(), [&](const auto& item) { return std::invoke(part, item) == value; });
}
template <class Range, class Value>
auto lower_bound(Range& range, const Value& value) {
  return std::lower_bound(range.begin(), range.end(), value);
}
template <class Place, class Value, class Part>
Place upper_bound(Place first, Place last, const Value& value, std::less<> less, Part part) {
  return std::partition_point(first, last, [&](const auto& item) { return !less(value, std::invoke(part, item)); });
}
template <class Range, class Part = Itself>
auto min(const Range& range, std::less<> less = {}, Part part = {}) {
  return *std::min_element(range.begin(), range.end(), [&](const auto& a, const auto& b) {
    return less(std::invoke(part, a), std::invoke(part, b));
  });
}
template <class Range>
auto max(const Range& range) {
  return *std::max_element(range.begin(), range.end());
}
template <class Range>
auto minmax(const Range& range) {
  return std::pair(ranges::min(range), ranges::max(range));
}

}  // namespace std::ranges
