#include "lab/prepare.hpp"

#include "lab/preparation.hpp"
#include "models/water.hpp"

namespace oedo::lab {
namespace {

void check_drainage(Specimen& specimen) {
  constexpr double least_ratio = 1.01;  // Of the two diameters.
  if (specimen.drain_diameter) specimen.drainage = Drainage::radial;
  if (specimen.drains_at_rim && !specimen.diameter) throw BadReadings(Note::error("rim-needs-diameter"));
  if (specimen.drainage == Drainage::radial && !specimen.drains_at_rim &&
      !(specimen.drain_diameter.value_or(infinity) * least_ratio < specimen.diameter.value_or(0)))
    throw BadReadings(Note::error("drain-needs-diameters"));
}

/// A CRS log needs times that rise. A date, or the clock of a longer test, is made to count from the first reading.
void set_clock(Test& test) {
  constexpr std::size_t fewest = 8;
  constexpr double late_start = 0.1;  // Of the length of the log.
  Readings& r = test.readings;
  std::vector<bool> repeated(r.size());
  for (std::size_t i = 1; i < r.size(); ++i) {
    if (r.time[i] < r.time[i - 1]) throw BadReadings(Note::error("crs-time-runs-backward", {{"row", r.row[i]}}));
    repeated[i] = r.time[i] == r.time[i - 1];
  }
  test.leave_out(repeated);
  if (r.size() < fewest) throw BadReadings(Note::error("crs-too-few-readings", {{"needed", fewest}}));
  const double start = r.time.front();
  if (std::abs(start) <= late_start * (r.time.back() - start)) return;
  for (double& time : r.time) time -= start;
  test.assume("time-from-first-reading");
}

void list_needs(Prepared& prepared, bool had_pressure) {
  Test& test = prepared.test;
  Specimen& specimen = test.specimen;
  const Readings& r = test.readings;
  const auto need = [&](std::string_view code) { prepared.needs.push_back(Note::info(code)); };
  if (!specimen.height && (prepared.kind != Kind::curve || r.strain.empty()))
    need(r.strain.empty() ? "needs-height-for-strain" : "needs-height");
  if (r.stress.empty() || !specimen.void_ratio) need(r.stress.empty() ? "needs-stress" : "needs-void-ratio");
  if (prepared.kind == Kind::crs && r.pore_pressure.empty()) {
    need(had_pressure ? "needs-back-pressure" : "needs-pore-pressure");
    if (!had_pressure) test.assume("effective-is-total-stress");
  } else if (!specimen.drainage && prepared.kind != Kind::curve) {
    test.assume(prepared.kind == Kind::crs ? "drains-at-one-face" : "drains-at-both-faces");
  }
  if (const double factor = temperature_factor(specimen.temperature.value_or(NAN), standard_temperature);
      std::abs(factor - 1) > 0.005)
    test.assume("test-temperature", {{"temperature", specimen.temperature.value_or(NAN)}, {"factor", factor}});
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
    throw BadReadings(Note::error("too-few-readings", {{"readings", r.size()}, {"needed", fewest}}));
  find_stress(prepared);
  if (r.stress.empty() && (r.time.empty() || choices.kind == Kind::crs)) throw BadReadings(Note::error("no-stress"));
  if (r.time.empty() && choices.kind.value_or(Kind::curve) != Kind::curve) throw BadReadings(Note::error("no-time"));

  const bool has_excess = take_off_known_back_pressure(test);
  if (!r.time.empty()) leave_out_overlaps(test);
  if (!r.time.empty() && choices.mend) undo_gauge_resets(test);
  find_steps(prepared, choices);
  const bool is_stuck = prepared.kind == Kind::crs && drop_stuck_pressure(test);
  if (!has_excess && !is_stuck && take_off_guessed_back_pressure(prepared)) find_steps(prepared, choices);
  find_strain(prepared);

  const Kind kind = prepared.kind;
  if (kind == Kind::incremental && prepared.steps.empty()) throw BadReadings(Note::error("no-load-step"));
  note_step_times(prepared);
  if (kind != Kind::incremental && r.stress.empty()) throw BadReadings(Note::error("short-steps-without-stress"));
  if (kind != Kind::incremental && r.strain.empty()) throw BadReadings(Note::error("strain-needs-height"));
  if (kind == Kind::crs) set_clock(test);
  if (choices.mend && !test.as_simulated) repair_outliers(prepared);
  list_needs(prepared, is_stuck);
  return prepared;
}

}  // namespace oedo::lab
