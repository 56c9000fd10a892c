#include "lab/prepare.hpp"

#include "lab/preparation.hpp"

namespace oedo::lab {
namespace {

void check_drainage(Specimen& specimen) {
  if (specimen.drain_diameter) specimen.drainage = Drainage::radial;
  if (specimen.drains_at_rim && !specimen.diameter) throw BadReadings("drainage to the rim needs ⟦--diameter⟧.");
  if (specimen.drainage == Drainage::radial && !specimen.drains_at_rim &&
      !(specimen.drain_diameter.value_or(infinity) * 1.01 < specimen.diameter.value_or(0))) {
    throw BadReadings("radial drainage needs ⟦--drain-diameter⟧, and a ⟦--diameter⟧ that is larger.");
  }
}

/// A CRS log needs times that rise. A date, or the clock of a longer test, is made to count from the first reading.
void set_clock(Test& test) {
  Readings& r = test.readings;
  std::vector<bool> repeated(r.size());
  for (std::size_t i = 1; i < r.size(); ++i) {
    if (r.time[i] < r.time[i - 1])
      throw BadReadings(at_row(r, i) + "time runs backward. A CRS test needs the time since its start.");
    repeated[i] = r.time[i] == r.time[i - 1];
  }
  test.leave_out(repeated);
  if (r.size() < 8)
    throw BadReadings("has too few readings for a CRS test, which needs 8. If it is a curve, add ⟦--pick kind=curve⟧.");
  const double start = r.time.front();
  if (std::abs(start) <= 0.1 * (r.time.back() - start)) return;
  for (double& time : r.time) time -= start;
  test.assumptions.emplace_back("Time counts from the first reading.");
}

void list_needs(Prepared& prepared, bool had_pressure) {
  Test& test = prepared.test;
  Specimen& specimen = test.specimen;
  if (!specimen.height && (prepared.kind != Kind::curve || test.readings.strain.empty())) {
    prepared.needs.emplace_back(test.readings.strain.empty() ? "⟦--height⟧, for strain, mv and cv"
                                                             : "⟦--height⟧, for cv and k");
  }
  if (test.readings.stress.empty()) {
    prepared.needs.emplace_back("a column of stress, and ⟦--initial-stress⟧, for mv and k");
  } else if (!specimen.void_ratio) {
    prepared.needs.emplace_back("⟦--void-ratio⟧, for Cc, Cr, Cα and Ck");
  }
  if (prepared.kind == Kind::crs && test.readings.pore_pressure.empty()) {
    prepared.needs.emplace_back(had_pressure ? "⟦--back-pressure⟧, for k and cv"
                                             : "a column of pore pressure, for k and cv");
    if (!had_pressure)
      test.assumptions.emplace_back(
          "There is no pore pressure, so the effective stress is taken to be the total stress.");
  } else if (!specimen.drainage && prepared.kind != Kind::curve) {
    test.assumptions.emplace_back(
        prepared.kind == Kind::crs
            ? "The specimen drains at one face only; if not, give ⟦--drainage⟧ or ⟦--drain-diameter⟧."
            : "The specimen drains at both faces; if not, give ⟦--drainage⟧.");
  }
  if (!specimen.drainage) specimen.drainage = prepared.kind == Kind::crs ? Drainage::one_way : Drainage::two_way;
}

}  // namespace

Prepared prepare(Test given, const Choices& choices) {
  Prepared prepared{std::move(given)};
  Test& test = prepared.test;
  Readings& r = test.readings;
  check_drainage(test.specimen);
  if (r.time.empty()) std::swap(r.time, r.step_time);
  if (choices.kind == Kind::curve) r.time.clear();
  const std::size_t fewest = r.time.empty() ? 2 : 4;
  if (r.size() < fewest)
    throw BadReadings("has too few readings: " + std::to_string(r.size()) + ", where at least " +
                      std::to_string(fewest) + " are needed.");
  find_stress(prepared);
  if (r.stress.empty() && (r.time.empty() || choices.kind == Kind::crs))
    throw BadReadings("has no stress or force. Name its column with ⟦--column⟧.");
  if (r.time.empty() && choices.kind.value_or(Kind::curve) != Kind::curve)
    throw BadReadings("has no time. Name its column with ⟦--column⟧.");

  const bool has_excess = take_off_known_back_pressure(test);
  if (!r.time.empty()) join_steps(test, choices);
  find_steps(prepared, choices);
  const bool is_stuck = prepared.kind == Kind::crs && drop_stuck_pressure(test);
  if (!has_excess && !is_stuck && take_off_guessed_back_pressure(prepared)) find_steps(prepared, choices);
  find_strain(prepared);

  const Kind kind = prepared.kind;
  if (kind == Kind::incremental && prepared.steps.empty())
    throw BadReadings("has no load step: no three readings share a stress.");
  note_step_times(prepared);
  if (kind != Kind::incremental && r.stress.empty())
    throw BadReadings("has too few readings in each step, and no stress to make a curve of.");
  if (kind != Kind::incremental && r.strain.empty())
    throw BadReadings("the strain needs the specimen's size. Add ⟦--height⟧.");
  if (kind == Kind::crs) set_clock(test);
  if (choices.mend && !test.as_simulated) mend_strays(prepared);
  list_needs(prepared, is_stuck);
  return prepared;
}

}  // namespace oedo::lab
