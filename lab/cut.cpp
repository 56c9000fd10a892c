#include "lab/preparation.hpp"

namespace oedo::lab {

void count_from_cut(Test& test, const Choices& choices) {
  if (test.error) return;
  Prepared prepared;
  try {
    prepared = prepare(test, choices);
  } catch (const BadReadings&) {
    return;  // It may need a size from a case. Any other fault comes up again.
  }
  const double start = prepared.start_strain;
  if (start == 0) return;
  const Specimen& whole = prepared.test.specimen;
  if (whole.height) test.specimen.height = *whole.height * (1 - start);
  if (whole.void_ratio) test.specimen.void_ratio = whole.void_ratio_at(start);

  Readings& r = test.readings;
  Series& moved = movement(r);
  const bool is_strain = &moved == &r.strain;
  const double old_zero = test.instruments.gauge_zero.value_or(0);
  const double way = moved.front() > old_zero ? 1 : -1;
  const double stretch = is_strain ? 1 / (1 - start) : 1;
  for (double& value : moved) value *= stretch;
  if (!is_strain) r.strain.clear();
  test.instruments.gauge_zero = stretch * (old_zero + way * (is_strain ? start : prepared.start_displacement));
  test.instruments.zero_is_strain = is_strain;
  test.assume("specimen-at-cut", {{"strain", start, Measure::fraction}});
}

}  // namespace oedo::lab
