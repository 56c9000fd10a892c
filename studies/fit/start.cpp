#include "studies/fit/start.hpp"

#include <algorithm>

#include "lab/fitting.hpp"
#include "lab/reduce.hpp"
#include "studies/fit/replay.hpp"

namespace oedo::studies {
namespace {

using Reductions = std::span<const lab::Reduction>;

/// The median of what the tests give, or else the fallback.
template <class Property>
double typical(const Reductions& tests, double fallback, Property property) {
  lab::Series values = transformed(tests, property);
  std::erase_if(values, [](double value) { return !(value > 0); });
  return values.empty() ? fallback : lab::median(values);
}

/// Carried back to no strain along a line of this slope.
double initial_permeability(const lab::Reduction& test, double ck_strain) {
  lab::Series values = transformed(test.steps, [&](const lab::Step& step) {
    return step.permeability.value * std::pow(10, step.strain.value / ck_strain);
  });
  for (std::size_t i = 0; i < test.crs.time.size(); ++i) {
    if (test.crs.flags[i] == lab::Crs::Flag::valid)
      values.push_back(test.crs.linear.permeability[i] * std::pow(10, test.crs.strain[i] / ck_strain));
  }
  return lab::median(values);
}

/// The same from the laboratory's own cv, at the middle of each loading step.
double reported_permeability(const lab::Reduction& test, double ck_strain) {
  return lab::median(transformed(test.steps, [&](const lab::Step& step) {
    const double k = step.reported_permeability().value;
    const double strain = (step.start_strain + step.strain.value) / 2;
    return step.stress.value > step.previous_stress.value && k > 0 ? k * std::pow(10, strain / ck_strain) : NAN;
  }));
}

/// The strain of the heaviest load, over the decades of stress up to it.
double chord(const lab::Test& test) {
  const lab::Readings& r = test.readings;
  const double decades = std::log10(std::ranges::max(r.stress) / *test.specimen.initial_stress);
  const double strain = std::ranges::max(r.strain);
  return positive.contains(decades) && strain > 0 ? strain / decades : 0.2;
}

void find_permeability(const Reductions& tests, std::optional<double> void_ratio, SoilEstimate& soil) {
  const double volume = 1 + void_ratio.value_or(0);
  const double usual = void_ratio ? lab::usual_permeability_slope(*void_ratio) : soil.virgin;
  const double ck = std::clamp(
      typical(tests, usual, [&](const lab::Reduction& test) { return test.curve.ck.value / volume; }), 0.05, 1.0);
  const auto radial = [](const lab::Reduction& test) { return test.specimen.drainage == lab::Drainage::radial; };
  const auto along = [&](bool radially, double fallback) {
    return typical(tests, fallback, [&](const lab::Reduction& test) {
      return radial(test) == radially ? initial_permeability(test, ck) : NAN;
    });
  };
  const bool timed = std::ranges::any_of(tests, [](const lab::Reduction& test) {
    return test.kind == lab::Kind::incremental || test.crs.ratio_at_end_of_loading;
  });
  const double reported =
      typical(tests, NAN, [&](const lab::Reduction& test) { return reported_permeability(test, ck); });
  if (!timed && std::isnan(reported)) {
    soil.vertical_permeability = 1e-7;  // Only so that it drains.
    return;
  }
  soil.vertical_permeability = timed ? along(false, along(true, 1e-9)) : reported;
  if (!timed) soil.reported.push_back(KeyRole::permeability);
  soil.permeability_slope = ck;
  if (std::ranges::any_of(tests, radial)) soil.horizontal_permeability = along(true, soil.vertical_permeability);
}

}  // namespace

SoilEstimate starting_soil(const std::vector<lab::Prepared>& prepared, Reductions tests) {
  const lab::Test& first = prepared.front().test;
  const auto of_curve = [&](lab::Found lab::Curve::*property, double fallback) {
    return typical(tests, fallback, [&](const lab::Reduction& test) { return (test.curve.*property).value; });
  };
  SoilEstimate soil{.virgin = std::clamp(of_curve(&lab::Curve::cc_strain, chord(first)), 0.006, 0.7)};
  soil.swelling = soil.virgin * std::clamp(of_curve(&lab::Curve::cr_strain, 0) / soil.virgin, 0.1, 0.3);
  soil.creep = soil.virgin * std::clamp(of_curve(&lab::Curve::calpha_over_cc, 0.04), 0.01, 0.07);
  if (const double own = typical(tests, NAN, lab::reported_creep); Range{0.002, 0.15}.contains(own / soil.virgin)) {
    soil.creep = own;
    soil.reported.push_back(KeyRole::creep);
  }

  // One load step shows no yield, and is taken to be normally consolidated.
  double lowest = 0;
  for (const lab::Prepared& test : prepared) lowest = std::max(lowest, test.test.specimen.initial_stress.value());
  const double unseen =
      lowest > 0 ? (prepared.front().steps.size() == 1 ? 1 : 5) * lowest : largest(first.readings.stress) / 15;
  const double yield = typical(tests, unseen, [](const auto& test) {
    const Range spread = lab::yield_spread(test.curve);
    return std::sqrt(spread.low * spread.high);
  });

  soil.preconsolidation = std::max(yield, lowest * (1 + 2e-6));
  find_permeability(tests, first.specimen.void_ratio, soil);
  return soil;
}

}  // namespace oedo::studies
