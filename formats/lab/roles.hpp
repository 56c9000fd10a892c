#pragma once

#include <span>

#include "formats/units.hpp"
#include "lab/test.hpp"

// What laboratories call their columns, in English, Dutch, German, French, Spanish and Chinese. All `words` here are
// as words_of() gives them.
namespace oedo {

struct Role {
  std::string_view name;
  lab::Series lab::Readings::*column;  ///< Null for one that is not a quantity.
  Dimension dimension;
  std::string_view phrases;  ///< What laboratories call it, the likeliest first, separated by '|'.
  std::string_view vetoes;   ///< Words that make a longer name mean something else.

  /// Whether it tells how far the specimen has moved.
  [[nodiscard]] bool moves() const;
  /// Whether it is a time or a load.
  [[nodiscard]] bool drives() const;
};

std::span<const Role> roles();
const Role& role_named(std::string_view name);

/// Near `exact_fit` if the words are a phrase of the role, at most half that if they hold one, and else zero.
int fit_words(std::string_view words, const Role& role, bool has_unit);
inline constexpr int exact_fit = 2000;

bool is_vetoed(std::string_view words, const Role& role);

bool is_effective(std::string_view words);
bool is_excess(std::string_view words);
bool is_target(std::string_view words);
bool is_date(std::string_view words);
/// A word that may mean a stress, a force or a mass.
bool is_load(std::string_view words);
bool is_measured_force(std::string_view words);
/// Such as "total" or "average", which begins a row that is no reading.
bool is_summary(std::string_view words);
/// Such as "step 2" or "laststufe 3".
bool names_a_step(std::string_view words);
bool names_a_specimen(std::string_view words);

}  // namespace oedo
