#include <fmt/core.h>

#include <algorithm>

#include "lab/fitting.hpp"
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
    if (step.stress.value > 1.02 * from && (only_end || step.previous_stress.value >= 0.99 * from) && !step.swells)
      found.push_back(n);
    greatest = std::max(greatest, step.stress.value);
  }
  return found;
}

/// Keeps to the steps whose value is sure, if there are enough of them. If not, returns the doubt of another.
std::string keep_sure(std::vector<std::size_t>& chosen, const std::vector<Step>& steps, Found Step::*value,
                      std::size_t enough) {
  std::erase_if(chosen, [&](std::size_t n) { return !(steps[n].*value); });
  const auto doubtful =
      std::stable_partition(chosen.begin(), chosen.end(), [&](std::size_t n) { return (steps[n].*value).is_sure(); });
  if (doubtful == chosen.end()) return "";
  if (static_cast<std::size_t>(doubtful - chosen.begin()) < enough)
    return fmt::format("it rests on step {}, in which {}", *doubtful + 1, (steps[*doubtful].*value).doubt);
  chosen.erase(doubtful, chosen.end());
  return "";
}

/// Strain per tenfold fall of permeability, on the virgin line.
Found permeability_slope(const Reduction& result) {
  Series strain;
  Series logs;
  std::vector<std::size_t> chosen = virgin_steps(result, false);
  const std::string doubt = keep_sure(chosen, result.steps, &Step::permeability, 2);
  for (const std::size_t n : chosen) {
    strain.push_back(((n > 0 ? result.steps[n - 1].strain.value : 0) + result.steps[n].strain.value) / 2);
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
  if (strain.size() < 2) return wanting("there are fewer than two permeabilities on the virgin line");
  const double slope = fit_line(strain, logs).slope;
  if (!(slope < 0)) return wanting("the permeability does not fall with the void ratio");
  Found found{-1 / slope, "", doubt.empty() ? crs.pressure_doubt : doubt};
  const auto [least, greatest] = std::minmax_element(strain.begin(), strain.end());
  const double fall = 1 - std::pow(10, slope * (*greatest - *least));
  if (fall < 0.15)
    found.cast_doubt(
        fmt::format("k falls by only {:.0f} % over the virgin line, too little to give a slope", 100 * fall));
  return found;
}

Found creep_ratio(const Reduction& result) {
  std::vector<std::size_t> chosen = virgin_steps(result, true);
  const std::string doubt = keep_sure(chosen, result.steps, &Step::calpha_strain, 1);
  Series ratios;
  for (const std::size_t n : chosen)
    ratios.push_back(result.steps[n].calpha_strain.value / result.curve.cc_strain.value);
  if (ratios.empty()) return wanting("no step on the virgin line has a secondary part");
  return {median(ratios), "", doubt};
}

}  // namespace

void set_indices(Reduction& result) {
  Curve& curve = result.curve;
  const std::optional<double> void_ratio = result.specimen.void_ratio;
  const Found volume = void_ratio ? Found{1 + *void_ratio} : wanting("the void ratio is not known");
  curve.cc = curve.cc_strain.times(volume);
  curve.cr = curve.cr_strain.times(volume);
  const auto renew = [](Found& index, Found fresh) {
    if (!index.doubt.empty()) fresh.cast_doubt(index.doubt);
    index = std::move(fresh);
  };
  renew(curve.ck, permeability_slope(result).times(volume));
  renew(curve.calpha_over_cc, result.kind == Kind::crs ? crs_creep_ratio(result.crs, curve) : creep_ratio(result));
}

}  // namespace oedo::lab
