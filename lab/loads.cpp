#include <algorithm>
#include <numeric>

#include "lab/preparation.hpp"

// The stress on the specimen, and the excess pressure in it.
namespace oedo::lab {
namespace {

void apply_lever(Prepared& prepared) {
  Test& test = prepared.test;
  Readings& r = test.readings;
  const std::optional<double> lever = test.specimen.lever;
  if (!r.stress.empty()) {
    if (lever) test.assume("lever-unused");
    return;
  }
  const bool hangs = !r.hanger.empty() && (r.force.empty() || lever);
  if (hangs) r.force = r.hanger;
  for (double& force : r.force) force *= lever.value_or(1);
  if (!hangs || lever) return;
  test.assume("mass-without-lever");
  prepared.stress_doubt = Note::warning("lever-unknown");
}

/// Returns whether the stress included it.
bool take_off_back_pressure(Test& test) {
  constexpr double least_back_pressure = 20;  // [kPa]
  constexpr Range just_above{0.98, 1.5};
  Readings& r = test.readings;
  const double back = r.back_pressure.front();
  // With a known stress before the test, the first must lie nearer to it with the back pressure off than on.
  const double before = test.specimen.initial_stress.value_or(0);
  const bool in_stress = r.force.empty() && !r.stress.empty() && back >= least_back_pressure &&
                         just_above.contains(r.stress.front() / back) && before < r.stress.front() - back / 2;
  if (in_stress) test.assume("stress-includes-back-pressure");
  for (std::size_t i = 0; i < r.size(); ++i) {
    r.pore_pressure[i] -= r.back_pressure[i];
    if (!r.port_pressure.empty()) r.port_pressure[i] -= r.back_pressure[i];
    if (in_stress) r.stress[i] -= r.back_pressure[i];
  }
  r.back_pressure = Series();
  return in_stress;
}

struct Guess {
  double pressure = 0;
  std::string_view code;  ///< Of the assumption.
};

/// A load raises the pressure at once, so a first reading under it is no guide. The pressure dies away to the back
/// pressure; or, if there was no time for that, it began one increment above it.
Guess back_pressure_of_steps(const Prepared& prepared) {
  const Readings& r = prepared.test.readings;
  const Series& u = r.pore_pressure;
  constexpr double late_fall = 0.15;  // Of its fall: no more comes in the later half of a step in which it dies away.
  constexpr double zero_of_fall = 0.03;  // A guess of less than these shares is zero.
  constexpr double zero_of_increment = 0.1;
  const double scatter = noise(r.time, u);
  const StepSpan& opening = prepared.steps.front();
  Series settled;
  double largest = 0;
  for (const StepSpan& span : prepared.steps) {
    double fall = 0;
    std::size_t halfway = span.first;
    for (std::size_t i = span.first; i <= span.last; ++i) {
      fall = std::max(fall, std::abs(u[i] - u[span.last]));
      if (r.time[i] <= (span.start_time + r.time[span.last]) / 2) halfway = i;
    }
    largest = std::max(largest, fall);
    if (std::abs(u[halfway] - u[span.last]) <= late_fall * fall + within_noise * scatter)
      settled.push_back(u[span.last]);
  }
  const double peak = std::ranges::max(Numbers(u).first(opening.last + 1));
  const bool before_load = opening.first > 0 || (r.time.front() <= opening.start_time && u.front() < u[opening.last] &&
                                                 peak > u[opening.last]);
  if (before_load) return {u.front(), "back-pressure-before-load"};
  if (!settled.empty()) {
    const double rest = median(settled);
    return {std::abs(rest) < zero_of_fall * largest ? 0 : rest, "back-pressure-at-rest"};
  }
  const double increment =
      r.stress.empty() ? peak : step_stress(r, opening) - prepared.test.specimen.initial_stress.value_or(0);
  const double rest = (increment > 0 ? peak : std::ranges::min(Numbers(u).first(opening.last + 1))) - increment;
  return {rest < zero_of_increment * std::abs(increment) ? 0 : rest, "back-pressure-less-load"};
}

}  // namespace

std::optional<double> soil_area(const Specimen& specimen) {
  if (!specimen.diameter) return std::nullopt;
  return pi / 4 * (square(*specimen.diameter) - square(specimen.drain_diameter.value_or(0)));
}

void find_stress(Prepared& prepared) {
  Test& test = prepared.test;
  Readings& r = test.readings;
  Specimen& specimen = test.specimen;
  apply_lever(prepared);
  if (r.stress.empty() && !r.force.empty()) {
    const std::optional<double> area = soil_area(specimen);
    if (!area) throw BadReadings(Note::error("force-needs-diameter"));
    r.stress = transformed(r.force, [&](double force) { return force / *area; });
    if (specimen.drain_diameter) test.assume("force-on-annulus");
  }
  if (std::accumulate(r.stress.begin(), r.stress.end(), 0.0) < 0) {
    for (double& stress : r.stress) stress = -stress;
    test.assume("load-is-negative");
  }
  if (specimen.swelling_pressure > 0 && !specimen.initial_stress) {
    specimen.initial_stress = specimen.swelling_pressure;
    test.assume("starts-at-swelling-pressure", {{"stress", *specimen.initial_stress, Measure::stress}});
  }
  // A curve's opening row of no stress only stands for the specimen as it was set up.
  if (r.time.empty() && !r.stress.empty() && r.stress[0] == 0 && r.stress[1] > 0)
    r.stress[0] = specimen.initial_stress.value_or(0);
}

bool take_off_known_back_pressure(Test& test) {
  Readings& r = test.readings;
  const std::optional<double> given = test.instruments.back_pressure;
  if (r.pore_pressure.empty() || (test.pressure_is_excess && !given)) return true;
  if (given) r.back_pressure.assign(r.size(), *given);
  if (r.back_pressure.empty()) return false;
  take_off_back_pressure(test);
  return true;
}

bool take_off_guessed_back_pressure(Prepared& prepared) {
  Test& test = prepared.test;
  Readings& r = test.readings;
  const Guess guess = prepared.steps.empty() ? Guess{r.pore_pressure.front(), "back-pressure-first-reading"}
                                             : back_pressure_of_steps(prepared);
  r.back_pressure.assign(r.size(), guess.pressure);
  // A clock that reads much more than the log is long gives the date, and not the time under load.
  if (prepared.kind == Kind::crs && r.size() > 8 && r.time[0] > (r.time[8] - r.time[0]) / 2 &&
      r.time[0] < r.time.back() - r.time[0] && movement(r).front() != 0)
    test.pressure_doubt = Note::warning("log-opens-under-load");
  test.assume(guess.code, {{"pressure", guess.pressure, Measure::stress}});
  return take_off_back_pressure(test);
}

bool drop_stuck_pressure(Test& test) {
  Readings& r = test.readings;
  if (r.pore_pressure.empty() || r.stress.empty() || test.instruments.back_pressure || test.as_simulated) return false;
  // Only compression keeps up an excess pressure, and a log cut from a longer test has no reading at rest.
  constexpr double negligible = 0.02;  // Of the stress.
  const double left = r.pore_pressure.back();
  const bool compresses = std::ranges::max(r.stress) > new_stress * r.stress.front();
  if (compresses || left < std::max(0.5 * r.pore_pressure.front(), negligible * r.stress.back())) return false;
  test.assume("pressure-stuck", {{"pressure", left, Measure::stress}});
  r.pore_pressure.clear();
  r.port_pressure.clear();
  return true;
}

}  // namespace oedo::lab
