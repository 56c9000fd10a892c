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
#include <range/v3/algorithm.hpp>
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

// The standard's range algorithms were taken from range-v3.
namespace std::ranges {
using namespace ::ranges;
}
