#pragma once

#include <cmath>

#include "models/note.hpp"

namespace oedo::lab {

/// A value, perhaps with a doubt; or the reason why there is none.
struct Found {
  double value = NAN;
  Note reason{};
  Note doubt{};  ///< Why the value should not be relied on.

  explicit operator bool() const { return std::isfinite(value); }
  [[nodiscard]] bool is_sure() const { return *this && !doubt; }
  /// This times a factor that may itself be missing, or in doubt.
  [[nodiscard]] Found times(const Found& factor) const {
    if (!*this) return *this;
    return factor ? Found{value * factor.value, {}, doubt ? doubt : factor.doubt} : factor;
  }
  /// The first doubt stands.
  void cast_doubt(const Note& why) {
    if (is_sure()) doubt = why;
  }
  void doubt_if(bool holds, std::string_view code, Facts facts = {}) {
    if (holds) cast_doubt(Note::warning(code, std::move(facts)));
  }
};

/// The code of a doubt that says how far the value is off. Its cause says why.
inline constexpr std::string_view replay_bias = "replay-bias";

/// `code` is that of the reason.
inline Found missing(std::string_view code) {
  return {NAN, Note::info(code)};
}

}  // namespace oedo::lab
