#include "lab/reduce.hpp"

#include "lab/fitting.hpp"
#include "lab/parts.hpp"

namespace oedo::lab {
namespace {

/// The ends of the steps, after the start if that is under a known stress.
std::vector<CurvePoint> points_of(const std::vector<Step>& steps, double start_strain) {
  std::vector<CurvePoint> points;
  for (const Step& step : steps) {
    if (!step.stress || !step.strain) continue;
    if (points.empty() && step.previous_stress.value > 0) points.push_back({step.previous_stress.value, start_strain});
    points.push_back({step.stress.value, step.strain.value});
  }
  return points;
}

/// Strain per tenfold fall of permeability, on the virgin line.
Found permeability_slope(const Reduction& result) {
  Series strain;
  Series logs;
  double previous = 0;
  double greatest = 0;
  for (const Step& step : result.steps) {
    if (step.permeability && step.previous_stress.value >= std::max(result.curve.virgin_from, greatest) * 0.99 &&
        !step.swells) {
      strain.push_back((previous + step.strain.value) / 2);
      logs.push_back(std::log10(step.permeability.value));
    }
    previous = step.strain.value;
    greatest = std::max(greatest, step.stress.value);
  }
  const Crs& crs = result.crs;
  for (std::size_t i = 0; i < crs.time.size(); ++i) {
    const Theory& theory = crs.leading();
    if (crs.flags[i] != Crs::Flag::valid ||
        !(crs.strain_rate[i] > 0 && theory.effective_stress[i] >= result.curve.virgin_from &&
          theory.permeability[i] > 0))
      continue;
    strain.push_back(crs.strain[i]);
    logs.push_back(std::log10(theory.permeability[i]));
  }
  if (strain.size() < 2) return wanting("there are fewer than two permeabilities on the virgin line");
  const double slope = fit_line(strain, logs).slope;
  return slope < 0 ? Found{-1 / slope} : wanting("the permeability does not fall with the void ratio");
}

/// From the steps on the virgin line.
Found creep_ratio(const Reduction& result) {
  Series ratios;
  double greatest = 0;
  for (const Step& step : result.steps) {
    if (step.stress.value > std::max(greatest * 1.02, result.curve.virgin_from * 1.01))
      ratios.push_back(step.calpha_strain.value / result.curve.cc_strain.value);
    greatest = std::max(greatest, step.stress.value);
  }
  return {median(ratios), "no step on the virgin line has a secondary part"};
}

void reduce_prepared(Prepared& prepared, const Choices& choices, Reduction& result) {
  result.kind = prepared.kind;
  if (prepared.kind == Kind::crs) {
    result.crs = reduce_crs(prepared.test, choices);
  } else {
    result.steps = reduce_steps(prepared, choices);
  }
  if (!choices.steps.empty() &&
      (prepared.kind != Kind::incremental || choices.steps.rbegin()->first > result.steps.size())) {
    throw BadReadings("⟦--pick⟧ names a load step that this test does not have. Choose the test with ⟦--test⟧.");
  }
  Curve& curve = result.curve;
  curve = reduce_curve(
      prepared.kind == Kind::crs ? crs_curve(result.crs) : points_of(result.steps, prepared.start_strain), choices);
  const std::optional<double> void_ratio = prepared.test.specimen.void_ratio;
  const Found volume = void_ratio ? Found{1 + *void_ratio} : wanting("the void ratio is not known");
  curve.cc = curve.cc_strain.times(volume);
  curve.cr = curve.cr_strain.times(volume);
  curve.ck = permeability_slope(result).times(volume);
  curve.ck.cast_doubt(result.crs.pressure_doubt);
  curve.calpha_over_cc = prepared.kind == Kind::crs ? crs_creep_ratio(result.crs, curve) : creep_ratio(result);
}

}  // namespace

Reduction reduce(Test test, const Choices& choices) {
  Reduction result{.name = test.name, .error = test.error};
  if (!result.error.empty()) return result;
  try {
    Prepared prepared = prepare(std::move(test), choices);
    reduce_prepared(prepared, choices, result);
    result.specimen = prepared.test.specimen;
    result.readings = prepared.test.readings.size();
    result.left_out = prepared.test.left_out;
    result.assumptions = std::move(prepared.test.assumptions);
    result.needs = std::move(prepared.needs);
  } catch (const BadReadings& error) {
    return {.name = result.name, .error = error.what()};
  }
  return result;
}

Range yield_spread(const Curve& curve) {
  Range spread{NAN, NAN};
  for (const Yield& yield : curve.yields)
    spread = {std::fmin(spread.low, yield.stress.value), std::fmax(spread.high, yield.stress.value)};
  return spread;
}

}  // namespace oedo::lab
