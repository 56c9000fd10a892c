#include "report/page/us_units.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "formats/units.hpp"
#include "text/format.hpp"

namespace oedo::report {
namespace {

using Pair = std::pair<std::string_view, std::string_view>;

/// A metric unit that is not here goes with the first of its dimension.
constexpr auto counterparts = std::to_array<Pair>({
    {"mm", "in"},         {"m", "ft"},          {"m²", "ft²"},       {"mm²", "in²"},          {"cm²", "in²"},
    {"m³", "ft³"},        {"cm³", "in³"},       {"kPa", "ksf"},      {"kJ/m³", "kip·ft/ft³"}, {"kN", "kip"},
    {"kN/m³", "pcf"},     {"m²/MN", "ft²/kip"}, {"m/s", "ft/day"},   {"mm/min", "in/min"},    {"m²/yr", "ft²/day"},
    {"m³/yr", "ft³/day"}, {"kPa/h", "ksf/h"},   {"mm/kN", "in/kip"}, {"min/mm", "min/in"},    {"s/m²", "s/ft²"},
});

/// A case has no use for energy or mass. A tonne of mass is to a pound as their weights are.
constexpr auto equivalents = std::to_array<Pair>({{"kJ/m³", "kPa"}, {"Mg/m³", "t/m³"}, {"g/cm³", "t/m³"}});

std::optional<Unit> read_unit(std::string_view name) {
  for (const auto& [own, same] : equivalents) {
    if (own == name) return parse_unit(same);
  }
  return parse_unit(name);
}

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool is_metric(std::string_view name) {
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (name[at] == 'm' && (at + 1 == name.size() || !is_letter(name[at + 1]))) return true;
  }
  return name.find("Pa") != std::string_view::npos || name.find("kN") != std::string_view::npos;
}

/// The word at the front of a text, if it is a unit.
std::string_view leading_unit(std::string_view text) {
  std::string_view word = text.substr(0, text.find_first_of(" ,;:)]?!*\"'"));
  if (word.ends_with('.')) word.remove_suffix(1);
  const bool is_english = word == "a" || word == "in";
  return word.empty() || is_english || !read_unit(word) ? std::string_view() : word;
}

bool stands_free(std::string_view before) {
  constexpr auto openings = std::to_array<std::string_view>({" ", "(", "[", "=", "<", ">", "~", "≈", "±", "≤", "≥"});
  return before.empty() ||
         std::any_of(openings.begin(), openings.end(), [&](std::string_view one) { return before.ends_with(one); });
}

/// From its first digit.
Numeral read_numeral(std::string_view text, std::size_t at) {
  Numeral numeral{.begin = at};
  const auto digit_at = [&](std::size_t i) { return i < text.size() && is_digit(text[i]); };
  for (bool fraction = false; digit_at(at) || (!fraction && digit_at(at + 1) && text[at] == '.'); ++at) {
    if (fraction) ++numeral.decimals;
    fraction = fraction || text[at] == '.';
    if (text[at] != '.' && (text[at] != '0' || numeral.digits > 0)) ++numeral.digits;
  }
  if (at + 1 < text.size() && (text[at] == 'e' || text[at] == 'E')) {
    const std::size_t power = at + (text[at + 1] == '-' || text[at + 1] == '+' ? 2 : 1);
    if (digit_at(power)) numeral.decimals = -1;
    for (std::size_t i = power; digit_at(i); ++i) at = i + 1;
  }
  numeral.end = at;
  numeral.value = std::strtod(std::string(text.substr(numeral.begin, at - numeral.begin)).c_str(), nullptr);
  if (text.substr(at).starts_with(' ')) numeral.unit = leading_unit(text.substr(at + 1));
  return numeral;
}

}  // namespace

std::optional<UsUnit> us_unit(std::string_view metric) {
  const std::optional<Unit> from = is_metric(metric) ? read_unit(metric) : std::nullopt;
  if (!from) return std::nullopt;
  const auto* pair =
      std::find_if(counterparts.begin(), counterparts.end(), [&](const Pair& one) { return one.first == metric; });
  if (pair == counterparts.end()) {
    pair = std::find_if(counterparts.begin(), counterparts.end(),
                        [&](const Pair& one) { return read_unit(one.first)->powers == from->powers; });
  }
  if (pair == counterparts.end()) return std::nullopt;
  return UsUnit{pair->second, from->size / parse_unit(pair->second)->size};
}

std::string Numeral::in(const UsUnit& us) const {
  return (plus ? "+" : "") + format_number(value * us.factor, std::clamp(digits, 3, 8));
}

std::vector<Numeral> numerals_in(std::string_view text) {
  std::vector<Numeral> numerals;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!is_digit(text[at])) continue;
    Numeral numeral = read_numeral(text, at);
    const std::string_view before = text.substr(0, at);
    const bool ends_range = !numerals.empty() && joins_range(before.substr(numerals.back().end));
    for (const std::string_view sign : {"-", "−", "+"}) {
      if (!before.ends_with(sign) || !stands_free(before.substr(0, at - sign.size()))) continue;
      numeral.begin -= sign.size();
      numeral.plus = sign == "+";
      if (!numeral.plus) numeral.value = -numeral.value;
    }
    if (ends_range || stands_free(text.substr(0, numeral.begin))) numerals.push_back(numeral);
    at = numeral.unit_end() - 1;
  }
  return numerals;
}

bool joins_range(std::string_view words) {
  constexpr auto joints = std::to_array<std::string_view>({" to ", " ± ", "±", " ±", "–", " – ", "-", ".."});
  return std::find(joints.begin(), joints.end(), words) != joints.end();
}

}  // namespace oedo::report
