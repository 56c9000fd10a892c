#include <algorithm>

#include "lab/fitting.hpp"
#include "lab/preparation.hpp"
#include "text/format.hpp"

// The sign and the zero of the gauge, and the strain that follows from them.
namespace oedo::lab {
namespace {

/// Above zero if the values rise with the stress, and zero if nothing shows it. Each change of stress has a vote, by
/// its ratio and not by the movement, so that no swell or collapse on flooding can outweigh the loads.
double rise_with_stress(const Test& test, const Series& values) {
  const Readings& r = test.readings;
  if (r.stress.empty()) return 0;
  const bool timed = !r.time.empty();
  const double least = std::max(0.002 * std::ranges::max(r.stress), timed ? 10 * noise(r.time, r.stress) : 0);
  const auto ratio = [&](double to, double from) {
    return std::log((std::abs(to) + least) / (std::abs(from) + least));
  };
  double votes = 0;
  double stress_before = timed ? test.specimen.initial_stress.value_or(r.stress.front()) : r.stress.front();
  double before = values.front();
  for (std::size_t first = 0, last = 0; first < r.size(); first = ++last) {
    while (last + 1 < r.size() && std::abs(ratio(r.stress[last + 1], r.stress[first])) < 0.05) ++last;
    // The further rows of a curve at one stress are not that load's doing.
    const double moved = values[timed ? last : first] - before;
    const double change = std::clamp(ratio(r.stress[last], stress_before), -1.0, 1.0);
    if (moved != 0 && std::abs(change) > 0.02) votes += moved > 0 ? change : -change;
    stress_before = r.stress[last];
    before = values[last];
  }
  return votes;
}

bool compression_rises(Test& test, const Series& values) {
  // A frame that gives pushes on as the stress relaxes, and a lone step is taken to be one of loading.
  const bool relaxes = only_relaxes(test);
  const double votes = relaxes ? 0 : rise_with_stress(test, values);
  const double moved = values.back() - values.front();
  if (votes > 0 || (votes == 0 && moved == 0)) return true;
  if (votes == 0 && moved > 0) {
    test.assumptions.emplace_back(
        "The readings rise, which is taken as compression; if the specimen swelled, give ⟦--compression negative⟧.");
    return true;
  }
  test.assumptions.emplace_back(
      "The readings fall under load, so a fall is taken as compression; if not, give ⟦--compression positive⟧.");
  return false;
}

/// Whether the log opens some time into its first load step.
bool opens_under_way(const Prepared& prepared) {
  return !prepared.steps.empty() && prepared.steps.front().first == 0 &&
         prepared.test.readings.time.front() > prepared.steps.front().start_time;
}

/// Where the first step began, since settlement starts as the root of time.
double start_of_first_step(const Prepared& prepared, const Series& values) {
  if (!opens_under_way(prepared)) return values.front();
  const StepSpan& span = prepared.steps.front();
  const double whole = values[span.last] - values.front();
  Series roots;
  for (std::size_t i = 0; i <= span.last && (i < 2 || std::abs(values[i] - values[0]) < 0.25 * std::abs(whole)); ++i)
    roots.push_back(std::sqrt(prepared.test.readings.time[i] - span.start_time));
  const double missed = values.front() - fit_line(roots, Numbers(values).first(roots.size())).intercept;
  return missed * whole > 0 ? values.front() - missed : values.front();
}

/// Whether the first step starts further on than seating and an immediate settlement could have put it. `height` is
/// that of the specimen, in the measure of the values.
bool starts_far_on(const Prepared& prepared, const Series& values, double height) {
  const double start = start_of_first_step(prepared, values);
  double immediate = 0;
  for (std::size_t n = 1; n < prepared.steps.size(); ++n)
    immediate = std::max(immediate, std::abs(values[prepared.steps[n].first] - values[prepared.steps[n - 1].last]));
  const double own = std::abs(values[prepared.steps.front().last] - start);
  return start > std::max({0.02 * height, 0.5 * own, 3 * immediate});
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
      !(opens_under_way(prepared) && starts_far_on(prepared, values, test.specimen.height.value_or(0.02)))) {
    test.assumptions.emplace_back("The gauge read zero before the first load; if not, give ⟦--gauge-zero⟧.");
    return;
  }
  const double zero = start_of_first_step(prepared, values);
  test.assumptions.push_back(
      std::string(zero == values.front() ? "The first reading of the gauge, "
                                         : "The reading of the gauge traced back to the start of the first step, ") +
      format_number(1000 * sign * zero, 5) + " mm, is taken as its zero; if not, give ⟦--gauge-zero⟧.");
  for (double& value : values) value -= zero;
}

void orient(Prepared& prepared, Series& values, bool is_strain) {
  Test& test = prepared.test;
  const Instruments& given = test.instruments;
  const bool leads = &values == &movement(test.readings);
  const bool has_zero = given.gauge_zero && leads;
  if (has_zero && *given.gauge_zero != 0 && given.zero_is_strain != is_strain) {
    throw BadReadings(is_strain ? "the file gives a strain, so ⟦--gauge-zero⟧ must be in %."
                                : "the file gives a displacement, so ⟦--gauge-zero⟧ must be a length.");
  }
  const bool rises = given.compression_rises && leads ? *given.compression_rises
                                                      : test.as_simulated || compression_rises(test, values);
  const double sign = rises ? 1 : -1;
  for (double& value : values) value = sign * (value - (has_zero ? *given.gauge_zero : 0));
  if (!is_strain && !has_zero && !test.as_simulated) guess_zero(prepared, sign);
}

void take_off_compliance(Test& test) {
  Readings& r = test.readings;
  const std::optional<double> area = soil_area(test.specimen);
  if (r.stress.empty() || !area || r.displacement.empty())
    throw BadReadings("⟦--compliance⟧ needs a load, a displacement or ⟦--height⟧, and ⟦--diameter⟧.");
  const double start = test.specimen.initial_stress.value_or(r.displacement.front() == 0 ? r.stress.front() : 0);
  for (std::size_t i = 0; i < r.size(); ++i)
    r.displacement[i] -= *test.specimen.compliance * *area * (r.stress[i] - start);
  r.strain.clear();
}

void use_void_ratios(Test& test) {
  Readings& r = test.readings;
  Specimen& specimen = test.specimen;
  if (!specimen.void_ratio) {
    const double strain = r.strain.empty() ? 0 : r.strain.front();
    specimen.void_ratio = (r.void_ratio.front() + strain) / (1 - strain);
    const bool loaded = r.stress.empty() || r.stress.front() > specimen.initial_stress.value_or(0);
    if (r.strain.empty() && loaded) {
      test.assumptions.push_back("The first void ratio, " + format_number(r.void_ratio.front()) +
                                 (r.stress.empty() ? "" : " at " + format_number(r.stress.front()) + " kPa") +
                                 ", is taken as the initial one; if not, give ⟦--void-ratio⟧.");
    }
  }
  if (!r.strain.empty()) return;
  r.strain = mapped(r.void_ratio, [e0 = *specimen.void_ratio](double e) { return (e0 - e) / (1 + e0); });
  if (std::abs(r.strain.front()) > 0.05) {
    test.assumptions.push_back("The first void ratio is far from the initial one, so that reading is at a strain of " +
                               std::to_string(std::lround(100 * r.strain.front())) + " %. Check ⟦--void-ratio⟧.");
  }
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
  if (!guessed) return;
  test.assumptions.push_back("The first step is taken to be cut from a longer test, and to start at a strain of " +
                             format_number(100 * prepared.start_strain, 3) +
                             " %, traced back in root time; if it starts from none, give ⟦--gauge-zero 0⟧.");
}

}  // namespace

double unknown_frame_strain(const Test& test, double stress) {
  const Specimen& specimen = test.specimen;
  if (specimen.compliance || test.as_simulated || test.readings.force.empty()) return 0;
  return 5e-5 * soil_area(specimen).value_or(0) * stress / specimen.height.value_or(infinity);
}

void find_strain(Prepared& prepared) {
  Test& test = prepared.test;
  Readings& r = test.readings;
  Specimen& specimen = test.specimen;
  const auto strain_from_displacement = [&] {
    r.strain = mapped(r.displacement, [&](double moved) { return moved / *specimen.height; });
  };
  if (!r.displacement.empty()) orient(prepared, r.displacement, false);
  if (!r.strain.empty() && (r.displacement.empty() || !specimen.height)) orient(prepared, r.strain, true);
  if (r.displacement.empty() && !r.height.empty()) {
    if (!specimen.height) {
      specimen.height = r.height.front();
      test.assumptions.push_back("The first height, " + format_length(r.height.front()) +
                                 ", is taken as the initial one; if not, give ⟦--height⟧.");
    }
    r.displacement = mapped(r.height, [&](double height) { return *specimen.height - height; });
  }
  if (!specimen.height && !r.displacement.empty() && !r.strain.empty() && test.as_simulated && r.strain.back() != 0) {
    specimen.height = r.displacement.back() / r.strain.back();
  }
  if (specimen.height && !r.displacement.empty()) strain_from_displacement();
  if (!r.void_ratio.empty()) use_void_ratios(test);
  if (r.displacement.empty() && specimen.height)
    r.displacement = mapped(r.strain, [&](double strain) { return strain * *specimen.height; });
  if (specimen.compliance) take_off_compliance(test);
  if (r.strain.empty() && specimen.height) strain_from_displacement();

  const double most = specimen.void_ratio ? *specimen.void_ratio / (1 + *specimen.void_ratio) : 1;
  for (std::size_t i = 0; i < r.strain.size(); ++i) {
    if (Range{-2, most, true}.contains(r.strain[i])) continue;
    throw BadReadings(
        at_row(r, i) +
        "the strain is more than the specimen can have. Check that reading, the units, ⟦--height⟧ and ⟦--void-ratio⟧.");
  }
  find_start(prepared);
  if (prepared.kind == Kind::crs && !r.strain.empty() && !r.stress.empty() &&
      unknown_frame_strain(test, std::ranges::max(r.stress)) > std::max(0.05 * std::ranges::max(r.strain), 0.005)) {
    test.assumptions.emplace_back(
        "The gauge reads the specimen alone. If it reads the frame too, that matters under this force: give "
        "⟦--compliance⟧.");
  }
}

}  // namespace oedo::lab
