#include "models/compression_law.hpp"

namespace oedo::compression {

Entry isotache();

Entry end_of_primary() {
  Entry entry = isotache();
  entry.name = "end-of-primary";
  entry.description =
      "Hypothesis A. It has the keys of `isotache`, but its σ'p is on the end-of-primary curve, unless `test_height` "
      "or `curve_at` says otherwise. `reference_time` counts only if one curve is derived from the other.";
  entry.is_end_of_primary = true;
  return entry;
}

}  // namespace oedo::compression
