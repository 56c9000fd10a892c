#include "report/reduction/words.hpp"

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

Phrase cell(const lab::Found& found, const UnitPair& unit, int digits) {
  return Phrase::each(
      [&](Units units) { return significant(found.value / unit.in(units).size, digits) + (found.doubt ? "?" : ""); });
}

Phrase stress_range(const Range& stresses) {
  return say("{} to {}", cell({stresses.low}, unit::kPa), cell({stresses.high}, unit::kPa));
}

lab::Found visible_creep(lab::Found calpha) {
  if (std::abs(calpha.value) < 2e-5) calpha.value = 0;
  return calpha;
}

Phrase stated(std::string_view name, const lab::Found& found, const UnitPair& unit, int digits) {
  return say("{} = {}{}{}{}", name, cell({found.value}, unit, digits), unit.si.name.empty() ? "" : " ", unit.name(),
             found.doubt ? " (in doubt)" : "");
}

}  // namespace oedo::report
