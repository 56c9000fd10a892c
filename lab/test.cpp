#include "lab/test.hpp"

#include <algorithm>

namespace oedo::lab {

void Test::leave_out(const std::vector<bool>& dropped) {
  const auto count = static_cast<std::size_t>(std::ranges::count(dropped, true));
  if (count == 0) return;
  Readings& r = readings;
  const auto thin = [&](auto& column) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < column.size(); ++i) {
      if (!dropped[i]) column[kept++] = column[i];
    }
    column.resize(kept);
  };
  for (Series* column : {&r.time, &r.step_time, &r.step, &r.stress, &r.force, &r.hanger, &r.displacement, &r.frame,
                         &r.height, &r.strain, &r.void_ratio, &r.pore_pressure, &r.back_pressure, &r.port_pressure}) {
    thin(*column);
  }
  thin(r.row);
  left_out += count;
}

}  // namespace oedo::lab
