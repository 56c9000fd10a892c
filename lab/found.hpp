#pragma once

#include <cmath>
#include <string>

#include "models/note.hpp"

namespace oedo::lab {

/// A value, perhaps with a doubt; or the reason why there is none.
struct Found {
  double value = NAN;
  Note reason{};
  Note doubt{};  ///< Why the value should not be relied on.

  explicit operator bool() const { return std::isfinite(value); }
  [[nodiscard]] bool is_sure() const { return *this && !doubt; }
  /// This times a factor that may itself be wanting, or in doubt.
  [[nodiscard]] Found times(const Found& factor) const {
    if (!*this) return *this;
    return factor ? Found{value * factor.value, {}, doubt ? doubt : factor.doubt} : factor;
  }
  /// The first doubt stands.
  void cast_doubt(const Note& why) {
    if (is_sure()) doubt = why;
  }
};

inline Found wanting(Note reason) {
  return {NAN, std::move(reason)};
}

}  // namespace oedo::lab
