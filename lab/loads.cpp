#include <algorithm>
#include <numeric>

#include "lab/fitting.hpp"
#include "lab/preparation.hpp"
#include "text/format.hpp"

// The stress on the specimen, and the excess pressure in it.
namespace oedo::lab {
namespace {

void apply_lever(Prepared& prepared) {
  Test& test = prepared.test;
  Readings& r = test.readings;
  const std::optional<double> lever = test.specimen.lever;
  if (!r.stress.empty()) {
    if (lever) test.assumptions.emplace_back("The file gives the stress on the specimen, so ⟦--lever⟧ is not used.");
    return;
  }
  const bool hangs = !r.hanger.empty() && (r.force.empty() || lever);
  if (hangs) r.force = r.hanger;
  for (double& force : r.force) force *= lever.value_or(1);
  if (!hangs || lever) return;
  test.assumptions.emplace_back(
      "The load is a mass, and is taken to rest on the specimen itself. Most frames have a lever, of about 10 to 1, "
      "that multiplies every stress: give ⟦--lever⟧.");
  prepared.stress_doubt = "the load is a mass, and the ratio of its lever is not known";
}

/// Returns whether the stress included it.
bool take_off_back_pressure(Test& test) {
  Readings& r = test.readings;
  const double back = r.back_pressure.front();
  // With a known stress before the test, the first must lie nearer to it with the back pressure off than on.
  const double before = test.specimen.initial_stress.value_or(0);
  const bool in_stress = r.force.empty() && !r.stress.empty() && back >= 20 &&
                         Range{0.98 * back, 1.5 * back}.contains(r.stress.front()) &&
                         before < r.stress.front() - back / 2;
  if (in_stress) {
    test.assumptions.emplace_back(
        "The stress starts just above the back pressure, so it is taken to include it, and that is taken off; if it "
        "does not, give the stress at the start as ⟦--initial-stress⟧.");
  }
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
  std::string_view basis;
};

/// A load raises the pressure at once, so a first reading under it is no guide. The pressure dies away to the back
/// pressure; or, if there was no time for that, it began one increment above it.
Guess back_pressure_of_steps(const Prepared& prepared) {
  const Readings& r = prepared.test.readings;
  const Series& u = r.pore_pressure;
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
    if (std::abs(u[halfway] - u[span.last]) <= 0.15 * fall + 3 * noise(r.time, u)) settled.push_back(u[span.last]);
  }
  const double peak = std::ranges::max(Numbers(u).first(opening.last + 1));
  const bool before_load = opening.first > 0 || (r.time.front() <= opening.start_time && u.front() < u[opening.last] &&
                                                 peak > u[opening.last]);
  if (before_load) return {u.front(), "the pore pressure before the first load"};
  if (!settled.empty()) {
    const double rest = median(settled);
    return {std::abs(rest) < 0.03 * largest ? 0 : rest, "what the pore pressure dies away to"};
  }
  const double increment =
      r.stress.empty() ? peak : step_stress(r, opening) - prepared.test.specimen.initial_stress.value_or(0);
  const double rest = (increment > 0 ? peak : std::ranges::min(Numbers(u).first(opening.last + 1))) - increment;
  return {rest < 0.1 * std::abs(increment) ? 0 : rest, "what is left of the first pore pressure without its load"};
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
    if (!area) throw BadReadings("the load is a force, so the stress needs the specimen's size. Add ⟦--diameter⟧.");
    r.stress = mapped(r.force, [&](double force) { return force / *area; });
    if (specimen.drain_diameter)
      test.assumptions.emplace_back("The force acts on the soil around the drain, not on the drain.");
  }
  if (std::accumulate(r.stress.begin(), r.stress.end(), 0.0) < 0) {
    for (double& stress : r.stress) stress = -stress;
    test.assumptions.emplace_back("The load is negative in the file, and is taken as compression.");
  }
  if (specimen.swelling_pressure > 0 && !specimen.initial_stress) {
    specimen.initial_stress = specimen.swelling_pressure;
    test.assumptions.push_back("The first step starts from the swelling pressure, " +
                               format_number(*specimen.initial_stress) + " kPa; if not, give ⟦--initial-stress⟧.");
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
  const Guess guess = prepared.steps.empty() ? Guess{r.pore_pressure.front(), "the first pore pressure"}
                                             : back_pressure_of_steps(prepared);
  r.back_pressure.assign(r.size(), guess.pressure);
  // A clock that reads much more than the log is long gives the date, and not the time under load.
  if (prepared.kind == Kind::crs && r.size() > 8 && r.time[0] > (r.time[8] - r.time[0]) / 2 &&
      r.time[0] < r.time.back() - r.time[0] && movement(r).front() != 0)
    test.pressure_doubt =
        "the log opens after loading began, so its first pore pressure is more than the back pressure";
  test.assumptions.push_back("There is no back-pressure column, so " + std::string(guess.basis) + ", " +
                             format_number(guess.pressure) +
                             " kPa, is taken as the back pressure; if not, give ⟦--back-pressure⟧.");
  return take_off_back_pressure(test);
}

bool drop_stuck_pressure(Test& test) {
  Readings& r = test.readings;
  if (r.pore_pressure.empty() || r.stress.empty() || test.instruments.back_pressure || test.as_simulated) return false;
  // Only compression keeps up an excess pressure, and a log cut from a longer test has no reading at rest.
  const double left = r.pore_pressure.back();
  const bool compresses = std::ranges::max(r.stress) > 1.02 * r.stress.front();
  if (compresses || left < std::max(0.5 * r.pore_pressure.front(), 0.02 * r.stress.back())) return false;
  test.assumptions.push_back("The pore pressure does not return to zero, but ends at " + format_number(left, 3) +
                             " kPa though nothing compresses the specimen. It is not used, and stresses are total; to "
                             "use it, give its zero as ⟦--back-pressure⟧.");
  r.pore_pressure.clear();
  r.port_pressure.clear();
  return true;
}

}  // namespace oedo::lab
