#include "report/reduction/words.hpp"

#include <fmt/core.h>

#include "text/format.hpp"

namespace oedo::report {

std::string significant(double value, int digits) {
  if (!std::isfinite(value)) return "-";
  std::string text = format_number(value, digits);
  if (value == 0) return text;
  std::size_t end = std::min(text.find('e'), text.size());
  const std::size_t first = text.find_first_of("123456789");
  const std::size_t point = text.find('.');
  const int missing = digits - static_cast<int>(end - first) + (point > first && point < end ? 1 : 0);
  if (missing <= 0) return text;
  if (point == std::string::npos) text.insert(end++, ".");
  return text.insert(end, static_cast<std::size_t>(missing), '0');
}

std::string cell(const lab::Found& found, double scale, int digits) {
  return significant(found.value * scale, digits) + (found.doubt.empty() ? "" : "?");
}

lab::Found visible_creep(lab::Found calpha) {
  if (std::abs(calpha.value) < 2e-5) calpha.value = 0;
  return calpha;
}

std::string stated(std::string_view name, const lab::Found& found, std::string_view unit, double scale, int digits) {
  return fmt::format("{} = {}{}{}{}", name, significant(found.value * scale, digits), unit.empty() ? "" : " ", unit,
                     found.doubt.empty() ? "" : " (in doubt)");
}

}  // namespace oedo::report
