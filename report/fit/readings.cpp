#include <fmt/core.h>

#include "report/fit/findings.hpp"

namespace oedo {
namespace {

struct Reading {
  const studies::FitGroup* group;
  std::size_t test;
  std::size_t index;

  [[nodiscard]] const studies::Fitted& fitted() const { return group->fits.front(); }
  [[nodiscard]] const studies::Replay& replay() const { return fitted().calibration.tests[test]; }
  [[nodiscard]] double of(const studies::Series& values) const { return index < values.size() ? values[index] : NAN; }
};

}  // namespace

Table fit_readings(const std::vector<studies::FitGroup>& groups) {
  std::vector<Reading> readings;
  for (const studies::FitGroup& group : groups) {
    for (std::size_t test = 0; !group.fits.empty() && test < group.fits.front().names.size(); ++test) {
      for (Reading at{&group, test, 0}; at.index < at.replay().time.size(); ++at.index) readings.push_back(at);
    }
  }
  TableOf add("fit", std::move(readings), study_digits);
  add.numbers("test", [](const Reading& at) { return at.group->first_test + at.test; });
  add.numbers("step", [](const Reading& at) { return at.replay().step[at.index] + 1; });
  add.numbers("fitted",
              [](const Reading& at) { return at.fitted().calibration.fits_step(at.replay().step[at.index]); });
  add.numbers("time_s", [](const Reading& at) { return at.of(at.replay().time); });
  add.numbers("step_time_s", [](const Reading& at) { return at.of(at.replay().step_time); });
  constexpr std::array<std::string_view, studies::channel::count> names{"strain", "stress_kPa", "pressure_kPa"};
  for (std::size_t which = 0; which < names.size(); ++which) {
    add.numbers(fmt::format("measured_{}", names[which]),
                [which](const Reading& at) { return at.of(at.replay().measured[which]); });
    add.numbers(fmt::format("computed_{}", names[which]),
                [which](const Reading& at) { return at.of(at.fitted().fit.tests[at.test].values[which]); });
  }
  return std::move(add.table);
}

}  // namespace oedo
