#include "formats/lab/number_formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "formats/lab/words.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// The letters and signs of a code that stand for parts of the value: no labels, colours, conditions or locales.
std::string placeholders(std::string_view code) {
  std::string kept;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const char c = code[i];
    if (c == '\\' || c == '_' || c == '*') {
      ++i;
    } else if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', i + 1), code.size());
      const std::string_view inside = code.substr(i + 1, end - i - 1);
      if (c == '[' && !inside.empty() && inside.find_first_not_of("hms") == npos) kept += 's';   // Elapsed time.
      if (c == '[' && is_one_of(inside, "$-f400|$-f800|$-x-systime|$-x-sysdate")) kept += "s;";  // The system's own.
      i = end;
    } else if (code.substr(i).starts_with("general") || code.substr(i).starts_with("standard")) {
      kept += '0';
      i += c == 'g' ? 6 : 7;
    } else if ((c == '.' || c == ',') && kept.ends_with('s')) {
      while (i + 1 < code.size() && code[i + 1] == '0') ++i;  // Fractions of a second.
    } else {
      kept += c;
    }
  }
  return kept;
}

}  // namespace

Shown shown_by(std::string_view code) {
  // Whichever section shows it, the value is in days if any section takes it so.
  const std::string kept = placeholders(lower_case(code));
  for (const std::string& section : split(kept, ';')) {
    if (section.find_first_of("ymdhs") != npos && section.find_first_of("0#?") == npos) return Shown::time;
  }
  return kept.find('%') != npos ? Shown::percent : Shown::number;
}

Shown shown_by_built_in(int id) {
  const auto within = [&](int first, int last) { return first <= id && id <= last; };
  if (within(9, 10) || within(67, 68)) return Shown::percent;
  // Western; Chinese, Japanese and Korean; Thai.
  const bool time = within(14, 22) || within(45, 47) || within(27, 36) || within(50, 58) || within(71, 81);
  return time ? Shown::time : Shown::number;
}

std::string time_text(double days, bool from_1904) {
  const auto milliseconds = static_cast<long long>(std::round(days * 864e5));
  const long long whole_days = days < 1000 ? 0 : milliseconds / 86'400'000;
  const long long rest = milliseconds - whole_days * 86'400'000;
  std::string clock =
      fmt::format("{}:{:02}:{:02}.{:03}", rest / 3'600'000, rest / 60'000 % 60, rest / 1000 % 60, rest % 1000);
  if (whole_days == 0) return clock;
  const std::chrono::year_month_day date(
      std::chrono::sys_days(std::chrono::days(whole_days - (from_1904 ? 24107 : 25569))));
  return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()), rest == 0 ? "" : " " + clock);
}

}  // namespace oedo
