#include "models/compression_law.hpp"

namespace oedo::compression {

Entry isotache();

Entry end_of_primary() {
  Entry entry = isotache();
  entry.name = "end-of-primary";
  entry.description =
      "Hypothesis A: `isotache` with `hypothesis = \"A\"`. Its σ'p is on the end-of-primary curve, and it creeps from "
      "the end of primary consolidation. `reference_time` counts only if one curve is derived from the other.";
  entry.is_end_of_primary = true;
  return entry;
}

}  // namespace oedo::compression
