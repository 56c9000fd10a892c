#include "formats/units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>

#include "formats/lab/words.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

constexpr Powers length{.length = 1};
constexpr Powers time{.time = 1};
constexpr Powers force{.force = 1};
constexpr Powers stress = dimension::stress.powers;

constexpr double foot = 0.3048;
constexpr double inch = 0.0254;
constexpr double kilogram_force = 1e-3 * standard_gravity;
constexpr double pound_force = 0.45359237 * kilogram_force;
constexpr double psf = pound_force / square(foot);

struct NamedUnit {
  std::string_view names;  ///< Separated by spaces; the first is the one shown.
  Unit unit;
};

constexpr std::array units = std::to_array<NamedUnit>({
    {"m", {1, length}},
    {"cm", {1e-2, length}},
    {"mm", {1e-3, length}},
    {"um", {1e-6, length}},
    {"in inch inches", {inch, length}},
    {"ft foot feet", {foot, length}},
    {"s sec secs second seconds", {1, time}},
    {"min mins minute minutes", {minute, time}},
    {"h hr hrs hour hours", {hour, time}},
    {"d day days", {day, time}},
    {"week weeks", {7 * day, time}},
    {"month months", {year / 12, time}},
    {"yr y a yrs year years", {year, time}},
    {"Pa", {1e-3, stress}},
    {"kPa kpa KPa", {1, stress}},
    {"MPa", {1e3, stress}},
    {"GPa", {1e6, stress}},
    {"bar", {100, stress}},
    {"psi", {pound_force / square(inch), stress}},
    {"psf", {psf, stress}},
    {"ksf", {1000 * psf, stress}},
    {"tsf", {2000 * psf, stress}},
    {"N", {1e-3, force}},
    {"kN KN", {1, force}},
    {"MN", {1e3, force}},
    {"kgf kg", {kilogram_force, force}},
    {"g", {1e-3 * kilogram_force, force}},
    {"tf t ton tons Mg", {1000 * kilogram_force, force}},
    {"lbf lb lbs", {pound_force, force}},
    {"kip", {1000 * pound_force, force}},
    {"pcf", {psf / foot, dimension::unit_weight.powers}},
    {"L l", {1e-3, {.length = 3}}},
    {"degC Cel", {1, dimension::temperature.powers}},
    {"%", {1e-2, {}}},
});

/// Typographic forms, and what they are in ASCII.
constexpr std::array plain_forms = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"¹", "1"},
    {"²", "2"},
    {"³", "3"},
    {"⁻", "-"},
    {"−", "-"},
    {"–", "-"},
    {"°", "deg"},
    {"℃", "degC"},
    {"µ", "u"},
    {"μ", "u"},
    {"·", " "},
    {"⋅", " "},
    {"*", " "},
    {"\t", " "},
    {"\u00a0", " "},
    {"\u2009", " "},
    {"\u202f", " "},
});

std::string to_plain(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const auto* form = std::find_if(plain_forms.begin(), plain_forms.end(),
                                    [&](const auto& pair) { return text.starts_with(pair.first); });
    const bool found = form != plain_forms.end();
    plain += found ? form->second : text.substr(0, 1);
    text.remove_prefix(found ? form->first.size() : 1);
  }
  return std::string(trim(plain));
}

std::optional<Unit> named_unit(std::string_view name) {
  for (const auto& [names, unit] : units) {
    for (std::size_t at = 0; at < names.size();) {
      const std::size_t end = std::min(names.find(' ', at), names.size());
      if (names.substr(at, end - at) == name) return unit;
      at = end + 1;
    }
  }
  return std::nullopt;
}

/// Takes from the front of `text` the characters that pass the test.
template <class Test>
std::string_view take_while(std::string_view& text, Test test) {
  const auto count = static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), test) - text.begin());
  const std::string_view taken = text.substr(0, count);
  text.remove_prefix(count);
  return taken;
}

/// An angle has no dimension, so its units are kept apart from those that a ratio may have.
double degrees_in(std::string_view unit) {
  if (unit.empty() || unit == "°" || unit == "deg" || unit == "degree" || unit == "degrees") return 1;
  if (unit == "rad") return 180 / pi;
  throw QuantityError(R"(is not an angle. Write it as 30, "30 deg" or "0.5 rad".)");
}

/// Reads a number with a decimal point or a decimal comma from the front of `text`.
double take_number(std::string_view& text, const Dimension& dimension) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string digits(text);
  if (const std::size_t comma = digits.find(','); comma != std::string::npos) {
    std::string_view rest = text.substr(text.starts_with('-') ? 1 : 0);
    const std::string_view whole = take_while(rest, is_digit);
    if (rest.starts_with(',')) {
      rest.remove_prefix(1);
      const std::string_view fraction = take_while(rest, is_digit);
      const bool ends =
          !rest.starts_with('e') && !rest.starts_with('E') && !rest.starts_with('.') && !rest.starts_with(',');
      if (ends && fraction.size() == 3 && !whole.empty() && whole.size() <= 3 && whole.front() != '0') {
        throw QuantityError(
            fmt::format(R"(is ambiguous: the comma may mark thousands or decimals. Write "{0}{1}{2}" or "{0}.{1}{2}".)",
                        text.substr(0, comma), fraction, rest));
      }
      digits[comma] = '.';
    }
  }
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error == std::errc::invalid_argument) {
    throw QuantityError(dimension.unit.empty()
                            ? "is not a number."
                            : fmt::format(R"(is not a number with a unit, such as "1 {}".)", dimension.unit));
  }
  if (error != std::errc() || !std::isfinite(value)) throw QuantityError("is not a finite number.");
  text.remove_prefix(static_cast<std::size_t>(end - digits.data()));
  return value;
}

/// Units that would do, for a message.
std::string suggestions(const Dimension& dimension) {
  if (dimension.unit.empty()) return "a plain number or %";
  std::vector<std::string> names{std::string(dimension.unit)};
  for (const auto& [all, unit] : units) {
    const std::string name(all.substr(0, all.find(' ')));
    if (unit.powers == dimension.powers && name != dimension.unit) names.push_back(name);
  }
  return names.size() > 1 ? either(names) : "a unit such as " + names.front();
}

}  // namespace

std::optional<Unit> parse_unit(std::string_view text) {
  const std::string plain = to_plain(text);
  std::string_view rest = plain;
  if (rest.starts_with("1/") || rest.starts_with("1 /")) rest.remove_prefix(1);
  if (rest.find('%', 1) != std::string_view::npos) return std::nullopt;  // Only "%" and "%/h" and the like make sense.
  Unit result;
  int side = 1;
  int tons = 0;
  bool imperial = false;
  while (!rest.empty()) {
    if (take_while(rest, [](char c) { return c == ' ' || c == '/'; }).find('/') != std::string_view::npos) side = -1;
    const std::string_view name = take_while(rest, [](unsigned char c) { return std::isalpha(c) != 0 || c == '%'; });
    const std::optional<Unit> unit = named_unit(name);
    if (!unit) return std::nullopt;
    const bool raised = rest.starts_with('^');
    if (raised) rest.remove_prefix(1);
    int power = 1;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), power);
    if ((raised && error != std::errc()) || power < -4 || power > 4) return std::nullopt;
    rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
    power *= side;
    result.size *= std::pow(unit->size, power);
    result.powers.length += power * unit->powers.length;
    result.powers.time += power * unit->powers.time;
    result.powers.force += power * unit->powers.force;
    result.powers.temperature += power * unit->powers.temperature;
    if (unit->powers == force && name.starts_with('t')) tons += power;
    imperial = imperial || unit->size == foot || unit->size == inch;
  }
  // Nobody spreads a tonne over a square foot: beside feet or inches it is the short ton, as in tsf.
  if (imperial) result.size *= std::pow(2 * pound_force / kilogram_force, tons);
  return result;
}

double parse_quantity(std::string_view text, const Dimension& dimension) {
  const std::string plain = to_plain(text);
  std::string_view rest = plain;
  const double number = take_number(rest, dimension);
  rest = trim(rest);
  if (dimension.name == dimension::angle.name) return number * degrees_in(rest);
  if (rest.empty() && !dimension.unit.empty()) {
    throw QuantityError(fmt::format(R"(has no unit. Write "{} {}".)", plain, dimension.unit));
  }
  const std::optional<Unit> unit = parse_unit(rest);
  if (!unit && (is_digit(rest.front()) || rest.front() == ',' || rest.front() == '.' || rest.front() == '\'') &&
      !rest.starts_with("1/")) {
    throw QuantityError("is not one number. Write it with no mark between the thousands.");
  }
  if (!unit) throw QuantityError(fmt::format(R"(has the unknown unit "{}". Use {}.)", rest, suggestions(dimension)));
  if (dimension.powers == dimension::strain_rate.powers && unit->powers == dimension::permeability.powers) {
    throw QuantityError("is a speed, not a strain rate. Divide it by the initial height, and give that in %/h or 1/s.");
  }
  if (unit->powers != dimension.powers) {
    throw QuantityError(fmt::format("is not a {}. Use {}.", dimension.name, suggestions(dimension)));
  }
  if (!std::isfinite(number * unit->size)) throw QuantityError("is not a finite number.");
  return number * unit->size;
}

std::string format_quantity(double value, const Dimension& dimension, int digits) {
  if (dimension.unit.empty()) return format_number(value, digits);
  if (dimension.powers == time) return format_time(value);
  if (dimension.powers == length) return format_length(value);
  return fmt::format("{} {}", format_number(value / parse_unit(dimension.unit)->size, digits), dimension.unit);
}

std::string describe(const Range& range, const Dimension& dimension) {
  const auto show_end = [&](double end) { return end == 0 ? "0" : format_quantity(end, dimension); };
  if (std::isinf(range.low) && std::isinf(range.high)) return "";
  if (std::isinf(range.high)) return (range.open ? "above " : "at least ") + show_end(range.low);
  if (range.open) return fmt::format("above {} and below {}", show_end(range.low), show_end(range.high));
  return fmt::format("from {} to {}", show_end(range.low), show_end(range.high));
}

std::string unit_names() {
  std::string names;
  for (const NamedUnit& unit : units) names += fmt::format("{} ", unit.names.substr(0, unit.names.find(' ')));
  return std::string(trim(names));
}

}  // namespace oedo
