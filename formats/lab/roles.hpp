#pragma once

#include <span>

#include "formats/units.hpp"
#include "lab/field/record.hpp"
#include "lab/test.hpp"

// What laboratories and surveyors call their columns, in English, Dutch, German, French, Spanish and Chinese. All
// `words` here are as words_of() gives them.
namespace oedo {

/// Where a table's readings were taken.
enum class Origin { laboratory, site };

struct Role {
  /// A date_part is a date, or one field of a date or a clock time. It and a label are known only by their whole name.
  enum class Kind { time, date_part, load, movement, other, label };

  std::string_view name;
  Kind kind;
  Dimension dimension;
  std::string_view phrases;                         ///< What it is called, the likeliest first, separated by '|'.
  std::string_view vetoes{};                        ///< Words that make a longer name mean something else.
  lab::Series lab::Readings::*column = nullptr;     ///< Where a test keeps it.
  lab::Series lab::FieldRecord::*series = nullptr;  ///< Where a site keeps it, if it has just one and it is no gauge.

  [[nodiscard]] bool moves() const { return kind == Kind::movement; }
  [[nodiscard]] bool tells_time() const { return kind == Kind::time || kind == Kind::date_part; }
  [[nodiscard]] bool is_piezometer() const { return name == "pressure" || name == "total_pressure" || name == "head"; }
  /// Of a site, where it may have a place.
  [[nodiscard]] bool is_gauge() const { return moves() || is_piezometer(); }
  /// Such as the month or the hour.
  [[nodiscard]] bool is_date_field() const { return kind == Kind::date_part && name != "date"; }
  [[nodiscard]] bool drives() const { return tells_time() || kind == Kind::load; }
};

std::span<const Role> roles(Origin origin = Origin::laboratory);
const Role& role_named(std::string_view name);

/// Near `exact_fit` if the words are a phrase of the role, at most half that if they hold one, and else zero.
int fit_words(std::string_view words, const Role& role, bool has_unit);
inline constexpr int exact_fit = 2000;

bool is_vetoed(std::string_view words, const Role& role);

bool is_effective(std::string_view words);
/// For the deflection of the apparatus.
bool is_corrected(std::string_view words);
bool is_excess(std::string_view words);
bool is_target(std::string_view words);
bool names_a_date(std::string_view words);
/// A word that may mean a stress, a force or a mass.
bool is_load(std::string_view words);
bool is_measured_force(std::string_view words);
/// Such as "total" or "average", which begins a row that is no reading.
bool is_summary(std::string_view words);
/// Such as "cumulative", as the whole name of a column.
bool is_running_total(std::string_view words);
/// Such as "step 2" or "laststufe 3".
bool names_a_step(std::string_view words);
bool names_a_specimen(std::string_view words);
/// With spaces for its digits, so that "sp01" holds "sp".
std::string without_digits(std::string_view words);

}  // namespace oedo
