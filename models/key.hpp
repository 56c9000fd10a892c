#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "models/constants.hpp"

namespace oedo {

struct Note;

/// Powers of length, time, force and temperature.
struct Powers {
  int length = 0;
  int time = 0;
  int force = 0;
  int temperature = 0;
  friend bool operator==(const Powers&, const Powers&) = default;
};

/// What a number is, which settles its unit. Every value is in m, s, kPa and kN.
enum class Measure {
  number,
  count,
  fraction,  ///< Shown in per cent.
  length,
  settlement,  ///< A length that is shown in inches in US units, however great it is.
  time,
  date,  ///< A time since the start of the works, shown as "day 12".
  stress,
  force,
  unit_weight,
  discharge,
  stress_rate,
  strain_rate,
  speed,
  permeability,
  diffusivity,
  compressibility,
  compliance
};

struct Dimension {
  std::string_view name = "number";
  std::string_view unit{};  ///< The unit that messages and the reference use.
  Powers powers{};
  Measure measure = Measure::number;
};

namespace dimension {
inline constexpr Dimension angle{"angle"};  ///< In degrees.
inline constexpr Dimension length{"length", "m", {.length = 1}, Measure::length};
inline constexpr Dimension short_length{"length", "mm", {.length = 1}, Measure::length};
inline constexpr Dimension time{"time", "s", {.time = 1}, Measure::time};
inline constexpr Dimension stress{"stress", "kPa", {.length = -2, .force = 1}, Measure::stress};
inline constexpr Dimension force{"force", "kN", {.force = 1}, Measure::force};
inline constexpr Dimension compressibility{
    "compressibility", "1/kPa", {.length = 2, .force = -1}, Measure::compressibility};
inline constexpr Dimension permeability{"permeability", "m/s", {.length = 1, .time = -1}, Measure::permeability};
inline constexpr Dimension strain_rate{"strain rate", "1/s", {.time = -1}, Measure::strain_rate};
inline constexpr Dimension unit_weight{"unit weight", "kN/m3", {.length = -3, .force = 1}, Measure::unit_weight};
inline constexpr Dimension diffusivity{
    "coefficient of consolidation", "m2/yr", {.length = 2, .time = -1}, Measure::diffusivity};
inline constexpr Dimension discharge{"discharge", "m3/yr", {.length = 3, .time = -1}, Measure::discharge};
inline constexpr Dimension stress_rate{
    "rate of loading", "kPa/h", {.length = -2, .time = -1, .force = 1}, Measure::stress_rate};
inline constexpr Dimension temperature{"temperature", "degC", {.temperature = 1}};
inline constexpr Dimension compliance{
    "displacement per force", "mm/kN", {.length = 1, .force = -1}, Measure::compliance};
}  // namespace dimension

/// An interval, in internal units.
struct Range {
  double low = -infinity;
  double high = infinity;
  bool open = false;  ///< The ends themselves are outside.

  [[nodiscard]] constexpr bool contains(double x) const { return open ? low < x && x < high : low <= x && x <= high; }
};

inline constexpr Range positive{0, infinity, true};
inline constexpr Range not_negative{0, infinity};

enum class KeyKind { number, number_list, pairs, choice, text, flag, table };

/// What a number is to the soil, whatever its law calls it. Fits and forecasts know a key only by this.
enum class KeyRole {
  other,
  virgin,           ///< The slope of the virgin line against the logarithm of stress.
  compressibility,  ///< Any other number that scales the compression, such as mv or a modulus.
  swelling,
  creep,
  yield,
  yield_width,
  structure,
  delayed_share,
  stress_offset,
  age,
  shape,  ///< Any other number that several load steps can show.
  permeability,
  horizontal_permeability,
  permeability_slope,
  horizontal_permeability_slope
};

/// What a number is measured in, where one role has several forms.
enum class Basis {
  own_unit,
  void_ratio,      ///< Per tenfold change.
  strain,          ///< Per tenfold change.
  natural_strain,  ///< Per natural logarithm.
  stiffness,       ///< A modulus, or the inverse of a strain per natural logarithm. A softer soil has less.
  ratio,           ///< Creep over the virgin slope, or the yield stress over the initial stress.
  margin,          ///< The yield stress less the initial stress.
  measured_curve   ///< A factor on a measured curve. A fit frees it only if it is named.
};

/// The standard deviation of a number's logarithm in a layer that has been tested, before a forecast has any reading.
constexpr double usual_spread(KeyRole role) {
  using enum KeyRole;
  if (role == virgin || role == compressibility) return 0.25;
  if (role == swelling || role == creep) return 0.4;
  if (role == yield) return 0.2;
  if (role == permeability || role == horizontal_permeability) return 0.8;
  if (role == permeability_slope || role == horizontal_permeability_slope) return 0.25;
  return 0;
}

/// The one declaration of a case-file key. Parsing, messages and the reference page all come from it.
struct Key {
  std::string_view name{};
  KeyKind kind = KeyKind::number;
  Dimension dimension{};
  Range allowed{};                      ///< A value outside is refused.
  Range usual{};                        ///< A value outside draws a warning.
  std::array<const Key*, 2> columns{};  ///< What each member of a pair is.
  std::string_view choices{};           ///< Separated by '|', in the order of the matching enum.
  std::string_view fallback{};          ///< The default, as a user would write it. Empty if there is none.
  std::string_view example{};           ///< A typical value, as a user would write it.
  std::string_view meaning{};
  KeyRole role = KeyRole::other;
  Basis basis = Basis::own_unit;
  double spread = usual_spread(role);
  std::string_view in_place_of{};  ///< The name of the key of which this is another form.
};

/// A number that a case gave or took by default, in internal units.
struct KeyedNumber {
  const Key* key = nullptr;
  double value = 0;
};
/// By their full names, such as "soil.permeability.kv".
using KeyedNumbers = std::map<std::string, KeyedNumber>;

using KeyList = std::vector<const Key*>;
using Pairs = std::vector<std::array<double, 2>>;
enum class Trend { rising, falling, any };

/// The values a user gave for some keys. A soil law reads them through this, and so knows nothing of files.
class Parameters {
 public:
  virtual ~Parameters() = default;
  [[nodiscard]] virtual bool has(const Key& key) const = 0;
  /// The value in internal units, or else the default. Throws if there is neither or the value is not allowed.
  virtual double number(const Key& key) = 0;
  /// The place of the value among the key's choices.
  virtual std::size_t choice(const Key& key) = 0;
  /// At least two pairs, whose first members rise and whose second ones follow the trend.
  virtual Pairs pairs(const Key& key, Trend trend) = 0;
  /// Such as "soil.Cc = 0.9".
  [[nodiscard]] virtual std::string quote(const Key& key) const = 0;
  /// Throws an error that reads: place, quote(key), then `rule`.
  [[noreturn]] virtual void refuse(const Key& key, const std::string& rule) const = 0;
  /// The note gains the fact `settings`, which has quote(key).
  virtual void note(const Key& key, const Note& remark) = 0;
};

}  // namespace oedo
