#include <algorithm>

#include "lab/preparation.hpp"

// The sign and the zero of the gauge, and the strain that follows from them.
namespace oedo::lab {
namespace {

bool compression_rises(Test& test, const Series& values) {
  // A frame that gives pushes on as the stress relaxes, and a lone step is taken to be one of loading.
  const bool relaxes = only_relaxes(test);
  const double votes = relaxes ? 0 : rise_with_stress(test, values);
  const double moved = values.back() - values.front();
  if (votes > 0 || (votes == 0 && moved == 0)) return true;
  const bool rises = votes == 0 && moved > 0;
  test.assume(rises ? "rise-is-compression" : "fall-is-compression");
  return rises;
}

/// Whether the log opens some time into its first load step.
bool opens_under_way(const Prepared& prepared) {
  return !prepared.steps.empty() && prepared.steps.front().first == 0 &&
         prepared.test.readings.time.front() > prepared.steps.front().start_time;
}

/// Where the first step began, since settlement starts as the root of time.
double start_of_first_step(const Prepared& prepared, const Series& values) {
  constexpr double early = 0.25;  // Of the movement in the step.
  if (!opens_under_way(prepared)) return values.front();
  const StepSpan& span = prepared.steps.front();
  const double whole = values[span.last] - values.front();
  Series roots;
  for (std::size_t i = 0; i <= span.last && (i < 2 || std::abs(values[i] - values[0]) < early * std::abs(whole)); ++i)
    roots.push_back(std::sqrt(prepared.test.readings.time[i] - span.start_time));
  const double missed = values.front() - fit_line(roots, Numbers(values).first(roots.size())).intercept;
  return missed * whole > 0 ? values.front() - missed : values.front();
}

/// Whether the first step starts further on than seating and an immediate settlement could have put it. `height` is
/// that of the specimen, in the measure of the values.
bool starts_far_on(const Prepared& prepared, const Series& values, double height) {
  constexpr double seating_strain = 0.02;
  const double start = start_of_first_step(prepared, values);
  double immediate = 0;
  for (std::size_t n = 1; n < prepared.steps.size(); ++n)
    immediate = std::max(immediate, std::abs(values[prepared.steps[n].first] - values[prepared.steps[n - 1].last]));
  const double own = std::abs(values[prepared.steps.front().last] - start);
  return start > std::max({seating_strain * height, 0.5 * own, 3 * immediate});
}

/// `sign` is what the file's readings were multiplied by.
void guess_zero(Prepared& prepared, double sign) {
  Test& test = prepared.test;
  Readings& r = test.readings;
  Series& values = r.displacement;
  if (values.front() == 0) return;
  // A first reading that was taken under load and is a small settlement already counts from a zero of its own.
  const bool under_load = r.time.empty() ? r.stress.front() > 0 : r.time.front() > 0;
  const bool small = values.front() > 0 && values.front() < 0.5 * (std::ranges::max(values) - values.front());
  if (under_load && small &&
      !(opens_under_way(prepared) && starts_far_on(prepared, values, test.specimen.height.value_or(usual_height))))
    return test.assume("gauge-starts-at-zero");
  const double zero = start_of_first_step(prepared, values);
  test.assume("gauge-zero-guessed",
              {{"is_traced", zero != values.front()}, {"zero", sign * zero, Measure::settlement}});
  for (double& value : values) value -= zero;
}

void orient(Prepared& prepared, Series& values, bool is_strain) {
  Test& test = prepared.test;
  const Instruments& given = test.instruments;
  const bool leads = &values == &movement(test.readings);
  const bool has_zero = given.gauge_zero && leads;
  if (has_zero && *given.gauge_zero != 0 && given.zero_is_strain != is_strain)
    throw BadReadings(Note::error("gauge-zero-unit", {{"is_strain", is_strain}}));
  const bool rises = given.compression_rises && leads ? *given.compression_rises
                                                      : test.as_simulated || compression_rises(test, values);
  const double sign = rises ? 1 : -1;
  for (double& value : values) value = sign * (value - (has_zero ? *given.gauge_zero : 0));
  if (!is_strain && !has_zero && !test.as_simulated) guess_zero(prepared, sign);
}

/// By the user's compliance or calibration table, which begins at no load.
double frame_deflection(const Test& test, double stress) {
  if (test.specimen.compliance) return *test.specimen.compliance * soil_area(test.specimen).value_or(NAN) * stress;
  std::array<double, 2> before{};
  for (const std::array<double, 2>& point : test.instruments.frame_deflection) {
    if (stress <= new_stress * point[0] && (stress <= point[0] || &point == &test.instruments.frame_deflection.back()))
      return std::lerp(before[1], point[1], (stress - before[0]) / (point[0] - before[0]));
    before = point;
  }
  throw BadReadings(Note::error("frame-table-too-short", {{"stress", stress, Measure::stress}}));
}

/// What the user says of the frame takes the place of the file's own column.
void take_off_frame(Test& test) {
  Readings& r = test.readings;
  const bool starts_at_zero = !r.displacement.empty() && r.displacement.front() == 0;
  if (test.specimen.compliance || !test.instruments.frame_deflection.empty()) {
    if (r.stress.empty() || r.displacement.empty() || (test.specimen.compliance && !soil_area(test.specimen)))
      throw BadReadings(Note::error(test.specimen.compliance ? "compliance-needs-sizes" : "frame-needs-height"));
    const double start =
        frame_deflection(test, test.specimen.initial_stress.value_or(starts_at_zero ? r.stress.front() : 0));
    for (std::size_t i = 0; i < r.size(); ++i) r.displacement[i] -= frame_deflection(test, r.stress[i]) - start;
  } else if (!r.frame.empty()) {
    if (r.displacement.empty()) throw BadReadings(Note::error("frame-needs-height"));
    // A correction is written with either sign, and the first reading may be from before the load.
    for (std::size_t i = starts_at_zero ? 1 : 0; i < r.size(); ++i) r.displacement[i] -= std::abs(r.frame[i]);
    test.assume("frame-subtracted");
  } else {
    return;
  }
  r.strain.clear();
}

void use_void_ratios(Test& test) {
  constexpr double greatest_first_strain = 0.05;
  Readings& r = test.readings;
  Specimen& specimen = test.specimen;
  if (!specimen.void_ratio) {
    const double strain = r.strain.empty() ? 0 : r.strain.front();
    specimen.void_ratio = (r.void_ratio.front() + strain) / (1 - strain);
    const bool loaded = r.stress.empty() || r.stress.front() > specimen.initial_stress.value_or(0);
    if (r.strain.empty() && loaded) test.assume("first-void-ratio-is-initial", {{"void_ratio", r.void_ratio.front()}});
  }
  if (!r.strain.empty()) return;
  r.strain = transformed(r.void_ratio, [e0 = *specimen.void_ratio](double e) { return (e0 - e) / (1 + e0); });
  if (std::abs(r.strain.front()) > greatest_first_strain)
    test.assume("first-void-ratio-far", {{"strain", r.strain.front(), Measure::fraction}});
}

/// A step that was cut from a longer test keeps that test's strain.
void find_start(Prepared& prepared) {
  Test& test = prepared.test;
  const Readings& r = test.readings;
  if (prepared.steps.empty() || r.strain.empty() || test.as_simulated) return;
  const bool guessed = opens_under_way(prepared);
  if (!starts_far_on(prepared, r.strain, 1) || (guessed && test.instruments.gauge_zero)) return;
  prepared.start_strain = start_of_first_step(prepared, r.strain);
  prepared.start_displacement = prepared.start_strain * test.specimen.height.value_or(0);
  if (guessed) test.assume("first-step-is-cut", {{"strain", prepared.start_strain, Measure::fraction}});
}

}  // namespace

/// Each change of stress votes by its ratio, so that no swell or collapse on flooding can outweigh the loads.
double rise_with_stress(const Test& test, const Series& values) {
  constexpr double resolution = 0.002;  // Of the greatest stress.
  constexpr double one_load = 0.05;     // In ln(stress), as is the next.
  constexpr double least_change = 0.02;
  const Readings& r = test.readings;
  if (r.stress.empty()) return 0;
  const bool timed = !r.time.empty();
  const double least =
      std::max(resolution * std::ranges::max(r.stress), timed ? beyond_any_noise * noise(r.time, r.stress) : 0);
  const auto ratio = [&](double to, double from) {
    return std::log((std::abs(to) + least) / (std::abs(from) + least));
  };
  double votes = 0;
  double stress_before = timed ? test.specimen.initial_stress.value_or(r.stress.front()) : r.stress.front();
  double before = values.front();
  for (std::size_t first = 0, last = 0; first < r.size(); first = ++last) {
    while (last + 1 < r.size() && std::abs(ratio(r.stress[last + 1], r.stress[first])) < one_load) ++last;
    // The further rows of a curve at one stress are not that load's doing.
    const double moved = values[timed ? last : first] - before;
    const double change = std::clamp(ratio(r.stress[last], stress_before), -1.0, 1.0);
    if (moved != 0 && std::abs(change) > least_change) votes += moved > 0 ? change : -change;
    stress_before = r.stress[last];
    before = values[last];
  }
  return votes;
}

double unknown_frame_strain(const Test& test, double stress) {
  constexpr double usual_compliance = 5e-5;  // [m/kN]
  const Specimen& specimen = test.specimen;
  const bool is_given =
      specimen.compliance || !test.readings.frame.empty() || !test.instruments.frame_deflection.empty();
  if (is_given || test.as_simulated || test.readings.force.empty()) return 0;
  return usual_compliance * soil_area(specimen).value_or(0) * stress / specimen.height.value_or(infinity);
}

void find_strain(Prepared& prepared) {
  constexpr double greatest_swell = 2;  // No specimen swells to over three times its height.
  constexpr double frame_share = 0.05;  // The frame matters if it gives this share of the strain, and this strain.
  constexpr double frame_strain = 0.005;
  Test& test = prepared.test;
  Readings& r = test.readings;
  Specimen& specimen = test.specimen;
  const auto strain_from_displacement = [&] {
    r.strain = transformed(r.displacement, [&](double moved) { return moved / *specimen.height; });
  };
  if (!r.displacement.empty()) orient(prepared, r.displacement, false);
  if (!r.strain.empty() && (r.displacement.empty() || !specimen.height)) orient(prepared, r.strain, true);
  if (r.displacement.empty() && !r.height.empty()) {
    if (!specimen.height) {
      specimen.height = r.height.front();
      test.assume("first-height-is-initial", {{"height", r.height.front(), Measure::length}});
    }
    r.displacement = transformed(r.height, [&](double height) { return *specimen.height - height; });
  }
  if (!specimen.height && !r.displacement.empty() && !r.strain.empty() && test.as_simulated && r.strain.back() != 0)
    specimen.height = r.displacement.back() / r.strain.back();
  if (specimen.height && !r.displacement.empty()) strain_from_displacement();
  if (!r.void_ratio.empty()) use_void_ratios(test);
  if (r.displacement.empty() && specimen.height)
    r.displacement = transformed(r.strain, [&](double strain) { return strain * *specimen.height; });
  take_off_frame(test);
  if (r.strain.empty() && specimen.height) strain_from_displacement();

  const double most = specimen.void_ratio ? *specimen.void_ratio / (1 + *specimen.void_ratio) : 1;
  for (std::size_t i = 0; i < r.strain.size(); ++i) {
    if (!Range{-greatest_swell, most, true}.contains(r.strain[i]))
      throw BadReadings(Note::error("strain-impossible", {{"row", r.row[i]}}));
  }
  find_start(prepared);
  if (prepared.kind == Kind::crs && !r.strain.empty() && !r.stress.empty() &&
      unknown_frame_strain(test, std::ranges::max(r.stress)) >
          std::max(frame_share * std::ranges::max(r.strain), frame_strain))
    test.assume("frame-is-rigid");
}

}  // namespace oedo::lab
