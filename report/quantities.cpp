#include "report/quantities.hpp"

#include <algorithm>
#include <cmath>

#include "formats/units.hpp"

namespace oedo {
namespace {

/// The least and the greatest size, of those that are finite and not zero. NaN if there are none.
std::pair<double, double> sizes_of(const std::vector<double>& values) {
  std::pair<double, double> sizes{NAN, NAN};
  for (const double value : values) {
    if (std::isfinite(value) && value != 0)
      sizes = {std::fmin(sizes.first, std::abs(value)), std::fmax(sizes.second, std::abs(value))};
  }
  return sizes;
}

std::string to_decimals(double value, double decimals) {
  if (!std::isfinite(value)) return "-";
  const std::string text = fmt::format("{:.{}f}", value, static_cast<int>(std::fmax(0, decimals)));
  return text.starts_with('-') && text.find_first_not_of("-0.") == std::string::npos ? text.substr(1) : text;
}

}  // namespace

Phrase UnitPair::name() const {
  return Phrase::each([&](Units units) { return in(units).name; });
}

UnitPair unit::of_length(double metres) {
  return metres != 0 && std::abs(metres) < 1 ? mm : m;
}

UnitPair unit::of_settlement(double metres) {
  return std::abs(metres) < 1 ? mm : m_of_settlement;
}

UnitPair unit::of(const Dimension& dimension) {
  if (dimension.unit.empty()) return none;
  const DisplayUnit own{dimension.unit, parse_unit(dimension.unit)->size};
  if (dimension.unit == mm.si.name) return mm;
  if (dimension.powers == dimension::compressibility.powers) return {own, m2_per_MN.us};
  for (const UnitPair& pair : {m, kPa, kPa_per_hour, kN, kN_per_m3, m_per_s, m2_per_year, m3_per_year, mm_per_kN}) {
    if (parse_unit(pair.si.name)->powers == dimension.powers) return {own, pair.us};
  }
  return own;
}

DisplayUnit unit::of_times(const std::vector<double>& seconds, bool site) {
  const auto [least, greatest] = sizes_of(seconds);
  const double middle = std::isnan(least) ? 2 * minute : std::sqrt(least * greatest);
  return site && middle < 2 * year ? days.si : time_unit(middle);
}

Label with_unit(const Phrase& name, const UnitPair& unit) {
  Label label = unit.si.name.empty() ? name : say("{} ({})", name, unit.name());
  label.unit = unit;
  return label;
}

Label with_typed_unit(const Phrase& name, std::string_view typed) {
  const Unit parsed = parse_unit(typed).value_or(Unit{});
  UnitPair pair = unit::of({"", parse_unit(typed) ? typed : "", parsed.powers});
  if (parsed.powers == dimension::length.powers && parsed.size < 0.1) pair.us = unit::mm.us;
  Label label = with_unit(name, pair);
  label.unit = {{"", pair.si.size}, {"", pair.us.size}};  // The typed text may not outlive the label.
  return label;
}

Phrase number_in(double value, const UnitPair& unit, int digits) {
  return Phrase::each([&](Units units) { return number_or_dash(value / unit.in(units).size, digits); });
}

Phrase amount(double value, const UnitPair& unit, int digits) {
  const Phrase number = number_in(value, unit, digits);
  return unit.si.name.empty() ? number : say("{} {}", number, unit.name());
}

Phrase fixed(double value, const UnitPair& unit, int decimals) {
  return Phrase::each([&](Units units) {
    const double size = unit.in(units).size;
    return to_decimals(value / size, decimals + std::ceil(std::log10(size / unit.si.size)));
  });
}

Phrase length_text(double metres, int digits) {
  return amount(metres, unit::of_length(metres), digits);
}

Phrase settlement_text(double metres, int digits) {
  return amount(metres, unit::of_settlement(metres), digits);
}

Phrase site_settlement_text(double metres) {
  return say("{} {}", fixed(metres, unit::m_of_settlement, 3), unit::m_of_settlement.name());
}

void add_column(TextTable& table, const Phrase& name, const UnitPair& unit, const std::vector<double>& values,
                int digits) {
  const std::pair<double, double> sizes = sizes_of(values);
  table.front().push_back(with_unit(name, unit));
  for (std::size_t i = 0; i < values.size(); ++i) {
    table.at(i + 1).push_back(Phrase::each([&](Units units) {
      const double size = unit.in(units).size;
      const double greatest = sizes.second / size;
      const double decimals = std::fmax(0, digits - 1 - std::floor(std::log10(greatest)));
      const bool shared = decimals <= 5 && greatest < 1e6 && sizes.first / size * std::pow(10, decimals) >= 10;
      return shared ? to_decimals(values[i] / size, decimals) : number_or_dash(values[i] / size, 3);
    }));
  }
}

}  // namespace oedo
