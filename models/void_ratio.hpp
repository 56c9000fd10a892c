#pragma once

#include "models/key.hpp"

namespace oedo {

/// What a soil's laws may know of its initial void ratio as they read their keys.
///
/// A soil with none is solved as if it were zero. Then the fall in void ratio is the strain, and an index per void
/// ratio is the same index per strain.
struct VoidRatio {
  enum class Kind { absent, uniform, varying };
  Kind kind = Kind::absent;
  double value = 0;  ///< If uniform.

  /// Refuses `key` if there is no void ratio.
  void require(const Parameters& parameters, const Key& key, const std::string& alternative = "") const;

  /// Reads an index that may be given per void ratio or per strain, and returns it per void ratio.
  double read_index(Parameters& parameters, const Key& per_void_ratio, const Key& per_strain) const;
};

/// Whichever of the two the user gave; the first if neither.
const Key& given_of(const Parameters& parameters, const Key& first, const Key& second);

}  // namespace oedo
