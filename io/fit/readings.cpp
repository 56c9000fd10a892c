#include <fmt/core.h>

#include "io/fit/findings.hpp"

namespace oedo {

std::string write_fit_csv(const std::vector<FitGroup>& groups) {
  std::string csv =
      "test,step,fitted,time_s,step_time_s,measured_strain,computed_strain,measured_stress_kPa,computed_stress_kPa,"
      "measured_pressure_kPa,computed_pressure_kPa\n";
  const auto cell = [](const studies::Series& values, std::size_t i) {
    return i < values.size() ? csv_number(values[i]) : "";
  };
  for (const FitGroup& group : groups) {
    if (group.fits.empty()) continue;
    const studies::Calibration& calibration = group.fits.front().setup.calibration;
    for (std::size_t test = 0; test < calibration.tests.size(); ++test) {
      const studies::Replay& replay = calibration.tests[test];
      const studies::Channels& computed = group.fits.front().fit.tests[test].values;
      for (std::size_t i = 0; i < replay.time.size(); ++i) {
        csv += fmt::format("{},{},{:d},{},{}", group.first_test + test, replay.step[i] + 1,
                           calibration.fits_step(replay.step[i]), csv_number(replay.time[i]),
                           csv_number(replay.step_time[i]));
        for (std::size_t which = 0; which < studies::channel::count; ++which) {
          csv += fmt::format(",{},{}", cell(replay.measured[which], i), cell(computed[which], i));
        }
        csv += '\n';
      }
    }
  }
  return csv;
}

}  // namespace oedo
