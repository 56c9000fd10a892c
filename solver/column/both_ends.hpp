#pragma once

#include <cstddef>

namespace oedo::column {

/// Gaussian elimination of a tridiagonal system whose rows before `split`, if there are any, are not joined to the
/// rest. Each part is taken from both ends toward its middle. That makes four chains of dependent divisions, which the
/// processor overlaps. The first part must not be the longer.
///
/// A Front is what one row hands to the next. `descend(front, row)` and `ascend(front, row)` eliminate a row,
/// `meet(down, up, row)` solves a middle one and leaves its solution in both fronts, and `substitute(front, row)`
/// solves a row on the way back.
template <class Front, class Descend, class Ascend, class Meet, class Substitute>
void eliminate_from_both_ends(std::size_t split, std::size_t rows, Descend descend, Ascend ascend, Meet meet,
                              Substitute substitute) {
  struct Part {
    std::size_t first;
    std::size_t end;
    std::size_t pairs = end > first ? (end - first - 1) / 2 : 0;
    Front down{};
    Front up{};
  };
  const auto inward = [&](Part& part, std::size_t i) {
    descend(part.down, part.first + i);
    ascend(part.up, part.end - 1 - i);
  };
  const auto turn = [&](Part& part) {
    const std::size_t middle = part.end - 1 - part.pairs;
    const bool has_odd_row = middle > part.first + part.pairs;
    if (has_odd_row) descend(part.down, middle - 1);
    meet(part.down, part.up, middle);
    if (has_odd_row) substitute(part.down, middle - 1);
  };
  const auto outward = [&](Part& part, std::size_t i) {
    substitute(part.down, part.first + i);
    substitute(part.up, part.end - 1 - i);
  };

  Part shorter{0, split};
  Part longer{split, rows};
  for (std::size_t i = 0; i < longer.pairs; ++i) {
    inward(longer, i);
    if (i < shorter.pairs) inward(shorter, i);
  }
  turn(longer);
  if (split > 0) turn(shorter);
  for (std::size_t i = longer.pairs; i-- > 0;) {
    outward(longer, i);
    if (i < shorter.pairs) outward(shorter, i);
  }
}

}  // namespace oedo::column
