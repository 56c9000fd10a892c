#pragma once

#include "models/constants.hpp"
#include "models/key.hpp"
#include "report/phrase.hpp"
#include "text/format.hpp"

// Numbers with their units, for people. Every value given here is in m, s, kPa and kN. What is not finite is a dash.
namespace oedo {

/// The unit of a quantity in each system. A unit of time, or a ratio, is the same in both.
struct UnitPair {
  constexpr UnitPair(DisplayUnit both = {"", 1}) : si(both), us(both) {}  // NOLINT(google-explicit-constructor)
  constexpr UnitPair(DisplayUnit metric, DisplayUnit customary) : si(metric), us(customary) {}

  [[nodiscard]] constexpr const DisplayUnit& in(Units units) const { return units == Units::us ? us : si; }
  [[nodiscard]] Phrase name() const;

  DisplayUnit si;
  DisplayUnit us;
};

/// Each is named for its SI form. The factors are exact, from NIST Special Publication 811.
namespace unit {
inline constexpr double foot = 0.3048;
inline constexpr double inch = foot / 12;
inline constexpr double kip = 4.4482216152605;
inline constexpr double ksf = kip / square(foot);

inline constexpr UnitPair none;
inline constexpr UnitPair percent{DisplayUnit{"%", 0.01}};
inline constexpr UnitPair days{DisplayUnit{"d", day}};
inline constexpr UnitPair percent_per_hour{DisplayUnit{"%/h", 0.01 / hour}};
inline constexpr UnitPair m{{"m", 1}, {"ft", foot}};
inline constexpr UnitPair mm{{"mm", 1e-3}, {"in", inch}};
inline constexpr UnitPair m_of_settlement{{"m", 1}, {"in", inch}};
inline constexpr UnitPair kPa{{"kPa", 1}, {"ksf", ksf}};
inline constexpr UnitPair kPa_per_hour{{"kPa/h", 1 / hour}, {"ksf/h", ksf / hour}};
inline constexpr UnitPair kN{{"kN", 1}, {"kip", kip}};
inline constexpr UnitPair kN_per_m3{{"kN/m³", 1}, {"pcf", 1e-3 * ksf / foot}};
inline constexpr UnitPair kJ_per_m3{{"kJ/m³", 1}, {"kip·ft/ft³", ksf}};
inline constexpr UnitPair m2_per_MN{{"m²/MN", 1e-3}, {"ft²/kip", 1 / ksf}};
inline constexpr UnitPair m_per_s{{"m/s", 1}, {"ft/day", foot / day}};
inline constexpr UnitPair mm_per_minute{{"mm/min", 1e-3 / minute}, {"in/min", inch / minute}};
inline constexpr UnitPair m2_per_year{{"m²/yr", 1 / year}, {"ft²/day", square(foot) / day}};
inline constexpr UnitPair m3_per_year{{"m³/yr", 1 / year}, {"ft³/day", square(foot) * foot / day}};
inline constexpr UnitPair mm_per_kN{{"mm/kN", 1e-3}, {"in/kip", inch / kip}};

/// mm or m, whichever keeps this length short to write.
UnitPair of_length(double metres);
/// Likewise, but always inches in US units.
UnitPair of_settlement(double metres);
/// The unit in which a case's keys of this dimension are quoted.
UnitPair of(const Dimension& dimension);
/// The unit that suits the middle of these times. On a site it is no less than a day.
DisplayUnit of_times(const std::vector<double>& seconds, bool site = false);
}  // namespace unit

/// The label of an axis. Its values are given in the SI unit that it names.
struct Label : Phrase {
  using Phrase::Phrase;
  Label(Phrase words) : Phrase(std::move(words)) {}  // NOLINT(google-explicit-constructor)
  UnitPair unit;
};

/// Such as "Stress (kPa)", for an axis or a column.
Label with_unit(const Phrase& name, const UnitPair& unit);

/// The same for a unit that the user typed. It stands for the SI unit.
Label with_typed_unit(const Phrase& name, std::string_view typed);

/// Without the unit, to so many significant digits.
Phrase number_in(double value, const UnitPair& unit, int digits = 4);
/// Such as "12.5 kPa".
Phrase amount(double value, const UnitPair& unit, int digits = 4);
/// Without the unit, to so many decimals of the SI unit, or about as finely in the US one. It is never "-0.0".
Phrase fixed(double value, const UnitPair& unit, int decimals);

/// Such as "20 mm" or "1.5 m".
Phrase length_text(double metres, int digits = 4);
Phrase settlement_text(double metres, int digits = 4);
/// On a site, to the millimetre: "0.250 m".
Phrase site_settlement_text(double metres);

/// Adds a column to a table that has its rows. Its numbers share their decimals, of which the largest has `digits`,
/// unless that would leave another with fewer than two.
void add_column(TextTable& table, const Phrase& name, const UnitPair& unit, const std::vector<double>& values,
                int digits = 4);

}  // namespace oedo
