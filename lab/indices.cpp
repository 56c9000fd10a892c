#include <algorithm>

#include "lab/parts.hpp"
#include "lab/reduce.hpp"

namespace oedo::lab {
namespace {

/// The steps of first loading that begin on the virgin line; or, with `only_end`, that end on it.
std::vector<std::size_t> virgin_steps(const Reduction& result, bool only_end) {
  std::vector<std::size_t> found;
  double greatest = 0;
  for (std::size_t n = 0; n < result.steps.size(); ++n) {
    const Step& step = result.steps[n];
    const double from = std::max(result.curve.virgin_from, greatest);
    if (step.stress.value > new_stress * from && (only_end || step.previous_stress.value >= same_stress * from) &&
        !step.swells)
      found.push_back(n);
    greatest = std::max(greatest, step.stress.value);
  }
  return found;
}

/// Keeps to the steps whose value is sure, if there are enough of them. If not, returns the doubt of another.
Note keep_sure(std::vector<std::size_t>& chosen, const std::vector<Step>& steps, Found Step::*value,
               std::size_t enough) {
  std::erase_if(chosen, [&](std::size_t n) { return !(steps[n].*value); });
  const auto doubtful =
      std::stable_partition(chosen.begin(), chosen.end(), [&](std::size_t n) { return (steps[n].*value).is_sure(); });
  if (doubtful == chosen.end()) return {};
  if (static_cast<std::size_t>(doubtful - chosen.begin()) < enough)
    return Note::warning("rests-on-step", {{"step", *doubtful + 1}}).because((steps[*doubtful].*value).doubt);
  chosen.erase(doubtful, chosen.end());
  return {};
}

/// Strain per tenfold fall of permeability, on the virgin line.
Found permeability_slope(const Reduction& result) {
  constexpr double least_fall = 0.15;  // Of k, to show its slope.
  Series strain;
  Series logs;
  std::vector<std::size_t> chosen = virgin_steps(result, false);
  const Note doubt = keep_sure(chosen, result.steps, &Step::permeability, 2);
  for (const std::size_t n : chosen) {
    strain.push_back((result.steps[n].start_strain + result.steps[n].strain.value) / 2);
    logs.push_back(std::log10(result.steps[n].permeability.value));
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
  if (strain.size() < 2) return missing("too-few-permeabilities");
  const double slope = fit_line(strain, logs).slope;
  if (!(slope < 0)) return missing("permeability-does-not-fall");
  Found found{-1 / slope, {}, doubt ? doubt : crs.pressure_doubt};
  const double fall = 1 - std::pow(10, slope * extent(strain));
  found.doubt_if(fall < least_fall, "permeability-range-too-short", {{"fall", fall, Measure::fraction}});
  return found;
}

Found creep_ratio(const Reduction& result) {
  std::vector<std::size_t> chosen = virgin_steps(result, true);
  const Note doubt = keep_sure(chosen, result.steps, &Step::calpha_strain, 1);
  if (chosen.empty()) return missing("no-secondary-part");
  const auto ratio = [&](std::size_t n) { return result.steps[n].calpha_strain.value / result.curve.cc_strain.value; };
  return {median(transformed(chosen, ratio)), {}, doubt};
}

}  // namespace

double usual_permeability_slope(double void_ratio) {
  return is_known(void_ratio) ? void_ratio / 2 / (1 + void_ratio) : 0.3;
}

double reported_creep(const Reduction& result) {
  return median(transformed(virgin_steps(result, true), [&](std::size_t n) {
    return result.steps[n].reported.creep > 0 ? result.steps[n].reported.creep : NAN;
  }));
}

void set_indices(Reduction& result) {
  Curve& curve = result.curve;
  const Found volume = specific_volume(result.specimen);
  curve.cc = curve.cc_strain.times(volume);
  curve.cr = curve.cr_strain.times(volume);
  const auto renew = [](Found& index, Found fresh) {
    fresh.cast_doubt(index.doubt);
    index = std::move(fresh);
  };
  renew(curve.ck, permeability_slope(result).times(volume));
  renew(curve.calpha_over_cc, result.kind == Kind::crs ? crs_creep_ratio(result.crs, curve) : creep_ratio(result));
}

}  // namespace oedo::lab
