#include "lab/fitting.hpp"
#include "lab/parts.hpp"

namespace oedo::lab {

/// Means over each fiftieth of a decade of effective stress. Holds and the transients of loading are left out.
std::vector<CurvePoint> crs_curve(const Crs& crs) {
  const Series& stress = crs.leading().effective_stress;
  const double lowest = 20 * noise(crs.time, crs.total_stress);
  std::vector<CurvePoint> points;
  for (std::size_t branch = 0; branch < crs.phases.size(); ++branch) {
    const Phase& phase = crs.phases[branch];
    if (phase.kind == Phase::Kind::hold) continue;
    const double way = phase.kind == Phase::Kind::loading ? 1 : -1;
    CurvePoint sum{0, 0, branch, 0};
    double count = 0;
    double start = 0;
    for (std::size_t i = phase.first + 1; i <= phase.last; ++i) {
      if (!(stress[i] > lowest) || (way > 0 && crs.flags[i] == Crs::Flag::transient)) continue;
      if (count == 0) start = stress[i];
      sum = {sum.stress + std::log(stress[i]), sum.strain + crs.strain[i], branch,
             sum.pressure_ratio + crs.pressure_ratio[i]};
      ++count;
      if (way * std::log10(stress[i] / start) < 0.02 && i < phase.last) continue;
      points.push_back({std::exp(sum.stress / count), sum.strain / count, branch, sum.pressure_ratio / count});
      sum = {0, 0, branch, 0};
      count = 0;
    }
  }
  return points;
}

/// In a relaxation the stress tends to fall as time^(-Calpha / Cc).
Found crs_creep_ratio(const Crs& crs, const Curve& curve) {
  Series ratios;
  for (std::size_t n = 1; n < crs.phases.size(); ++n) {
    const Phase& phase = crs.phases[n];
    const double duration = crs.time[phase.last] - crs.time[phase.first];
    const double driven = crs.phases[n - 1].strain_rate;
    // The power law holds once the hold is long beside the time in which loading would have made a tenth of Cr.
    const bool relaxes = phase.kind == Phase::Kind::hold && driven > 0 && std::abs(phase.strain_rate) < 0.002 * driven;
    if (!relaxes || !(crs.total_stress[phase.first] > curve.virgin_from) ||
        driven * duration < 0.01 * curve.cc_strain.value)
      continue;
    Series x;
    Series y;
    for (std::size_t i = phase.first + 1; i <= phase.last; ++i) {
      if (crs.time[i] - crs.time[phase.first] < duration / 4) continue;
      x.push_back(std::log(crs.time[i] - crs.time[phase.first]));
      y.push_back(std::log(crs.linear.effective_stress[i]));
    }
    ratios.push_back(-fit_line(x, y).slope);
  }
  return {median(ratios), "there is no long relaxation on the virgin line"};
}

}  // namespace oedo::lab
