#include "lab/parts.hpp"

namespace oedo::lab {

/// Means of the readings, at the reference rate if there is one. Holds and the transients of loading are left out.
std::vector<CurvePoint> crs_curve(const Crs& crs) {
  constexpr double decades_per_point = 0.02;
  constexpr double least_signal = 20;  // In standard deviations of the stress.
  const bool at_one_rate = !crs.reference_stress.empty();
  const Series& stress = at_one_rate ? crs.reference_stress : crs.leading().effective_stress;
  const double lowest = least_signal * noise(crs.time, crs.total_stress);
  std::vector<CurvePoint> points;
  for (std::size_t n = 0; n < crs.phases.size(); ++n) {
    const Phase& phase = crs.phases[n];
    if (phase.kind == Phase::Kind::hold) continue;
    const double way = phase.kind == Phase::Kind::loading ? 1 : -1;
    // All loading that has been brought to one rate is one line.
    const std::size_t branch = at_one_rate && way > 0 ? crs.phases.size() : n;
    // The pore-pressure ratio goes as the rate. Past the phase of yield, a minimum in it is only a change of phase.
    const bool past_yield = at_one_rate && (crs.isotaches.empty() ? !points.empty() : n > crs.isotaches.front().phase);
    double per_rate = crs.isotaches.empty() ? 1 : crs.reference_rate / phase.strain_rate;
    if (past_yield) per_rate = NAN;
    CurvePoint sum{0, 0, branch, 0};
    double count = 0;
    double start = 0;
    for (std::size_t i = phase.first + 1; i <= phase.last; ++i) {
      if (!(stress[i] > lowest) || (way > 0 && crs.flags[i] == Crs::Flag::transient)) continue;
      if (count == 0) start = stress[i];
      sum = {sum.stress + std::log(stress[i]), sum.strain + crs.strain[i], branch,
             sum.pressure_ratio + crs.pressure_ratio[i] * std::abs(per_rate)};
      ++count;
      if (i < phase.last && way * std::log10(stress[i + 1] / start) < decades_per_point) continue;
      points.push_back({std::exp(sum.stress / count), sum.strain / count, branch, sum.pressure_ratio / count});
      sum = {0, 0, branch, 0};
      count = 0;
    }
  }
  return points;
}

Found crs_creep_ratio(const Crs& crs, const Curve& curve) {
  constexpr Range agreement{1 / 1.3, 1.3};
  constexpr double least_cc_over_cr = 1.5;
  const Found& jumps = crs.creep_from_jumps;
  const Found& holds = crs.creep_from_relaxation;
  if (!jumps && !holds) return crs.relaxations.empty() ? missing("no-rate-change-or-hold") : holds;
  Found ratio = jumps.is_sure() || (jumps && !holds.is_sure()) ? jumps : holds;
  ratio.doubt_if(jumps.is_sure() && holds.is_sure() && !agreement.contains(jumps.value / holds.value), "holds-disagree",
                 {{"from_holds", holds.value}});
  ratio.doubt_if(curve.cc_strain.value < least_cc_over_cr * curve.cr_strain.value, "virgin-line-not-reached");
  return ratio;
}

}  // namespace oedo::lab
