#include <algorithm>

#include "lab/parts.hpp"
#include "lab/preparation.hpp"
#include "lab/rate_effects.hpp"

namespace oedo::lab {
namespace {

constexpr double same_rate = 1.3;   ///< Rates closer than this factor are one rate.
constexpr double late_share = 0.4;  ///< Of the strain of a phase: its last part, which shows where it ends.

/// A line of ln(effective stress) against strain, given by its middle.
struct Segment {
  double strain = NAN;
  double log_stress = NAN;
  double slope = NAN;
  double level_error = NAN;
  double slope_error = NAN;
};

Segment segment(const Crs& crs, const Series& stress, Stretch part) {
  Series x;
  Series y;
  double sum = 0;
  for (std::size_t i = part.first; i <= part.last; ++i) {
    if (!(stress[i] > 0)) continue;
    x.push_back(crs.strain[i]);
    y.push_back(std::log(stress[i]));
    sum += x.back();
  }
  if (x.size() < 2) return {};
  const RunningFit::Fit fit = RunningFit(x, y).over(0, x.size() - 1, 0);
  const auto count = static_cast<double>(x.size());
  const double variance = std::max(fit.variance, 0.0) * count / std::max(count - 2, 1.0);
  return {sum / count, fit.value + fit.slope * (sum / count - x[0]), fit.slope, std::sqrt(variance / count),
          std::sqrt(variance / fit.spread)};
}

/// Strain is linear in the mean of ln(effective stress), which is what nonlinear theory gives.
const Series& best_stress(const Crs& crs) {
  return (crs.nonlinear.effective_stress.empty() ? crs.linear : crs.nonlinear).effective_stress;
}

double travel(const Crs& crs, Stretch part) {
  return std::abs(crs.strain[part.last] - crs.strain[part.first]);
}

/// The readings within this strain of its end, or of its start; three if it has them.
Stretch tail(const Crs& crs, Stretch part, double width) {
  std::size_t first = part.last;
  while (first > part.first && (first + 2 > part.last || travel(crs, {first, part.last}) < width)) --first;
  return {first, part.last};
}

Stretch head(const Crs& crs, Stretch part, double width) {
  std::size_t last = part.first;
  while (last < part.last && (last < part.first + 2 || travel(crs, {part.first, last}) < width)) ++last;
  return {part.first, last};
}

bool parallel(const Segment& a, const Segment& b, double share) {
  return std::abs(a.slope - b.slope) <=
         share * std::min(a.slope, b.slope) + 2 * std::hypot(a.slope_error, b.slope_error);
}

/// As much of its end as is straight, and so lies past yield.
Stretch straight_tail(const Crs& crs, Stretch part, double width) {
  constexpr double straight = 0.08;  // The slopes of its two halves differ by no more.
  for (part = tail(crs, part, width); part.last >= part.first + 6;) {
    const Stretch late = tail(crs, part, travel(crs, part) / 2);
    if (late.first < part.first + 2 || parallel(segment(crs, best_stress(crs), {part.first, late.first}),
                                                segment(crs, best_stress(crs), late), straight))
      break;
    part = late;
  }
  return part;
}

double final_ratio(const Crs& crs, const Phase& phase) {
  const Stretch end = tail(crs, {phase.first, phase.last}, late_share / 2 * travel(crs, {phase.first, phase.last}));
  return std::fmax(std::abs(median(crs.pressure_ratio, end)), 0);
}

/// The strain that it takes to settle to a new rate, over the slope. Creep takes up its share within a few times
/// (Calpha / Cc) (Cr / Cc). The pressure's transient falls by e in each R / 5, with R = u_b / stress. And where the
/// pressure was higher, the soil near the drain is ahead, and waits while the rest catches up.
double settling(const Crs& crs, std::size_t n) {
  constexpr double for_creep = 0.06;
  constexpr double per_ratio = 0.8;
  constexpr double per_fall = 0.5;
  const double ratio = final_ratio(crs, crs.phases[n]);
  const bool follows = n > 0 && crs.phases[n - 1].kind == crs.phases[n].kind;
  return for_creep + per_ratio * ratio +
         per_fall * std::max(follows ? final_ratio(crs, crs.phases[n - 1]) - ratio : 0, 0.0);
}

/// The logarithm of the stress after over that before, at equal strain, and its error.
std::pair<double, double> gap_between(const Segment& before, const Segment& after) {
  // The mean of the two slopes is exact for a parabola. One that is poorly known counts for less.
  const auto weight = [](const Segment& s) { return 1 / (square(s.slope_error) + square(0.01 * s.slope)); };
  const double share = weight(after) / (weight(before) + weight(after));
  const double apart = after.strain - before.strain;
  const double slope_error = std::hypot((1 - share) * before.slope_error, share * after.slope_error);
  return {after.log_stress - before.log_stress - std::lerp(before.slope, after.slope, share) * apart,
          std::hypot(before.level_error, after.level_error, apart * slope_error)};
}

/// Between the isotaches of two phases of which one follows the other. None unless both are parallel there.
std::optional<RateEffect> jump_between(const Test& test, const Crs& crs, const Isotache& from, const Isotache& to) {
  constexpr double width = 0.35;  // Of each of the two lines, in ln(stress).
  constexpr double least_width = 0.03;
  constexpr double comparable = 0.4;  // The difference of their slopes, beyond which there is no result.
  constexpr double settled = 0.15;    // And that beyond which it is in doubt.
  const double slope = std::min(final_slope(crs, crs.phases[from.phase]), final_slope(crs, crs.phases[to.phase]));
  const Stretch before = straight_tail(crs, {from.first, from.last}, width * slope);
  const Stretch after = head(crs, {to.first, to.last}, width * slope);
  const Segment early = segment(crs, best_stress(crs), before);
  const Segment late = segment(crs, best_stress(crs), after);
  if (!parallel(early, late, comparable)) return std::nullopt;
  const double rate_ratio = fit_line(crs.time, crs.strain, after).slope / fit_line(crs.time, crs.strain, before).slope;
  const auto [gap, error] = gap_between(early, late);
  const Series& linear = crs.linear.effective_stress;
  const double linear_gap = gap_between(segment(crs, linear, before), segment(crs, linear, after)).first;
  RateEffect jump{to.phase, rate_ratio, std::exp(gap), {gap / std::log(rate_ratio), Note::info("rate-unclear")}};
  Found& found = jump.calpha_over_cc;
  found.doubt_if(2 * error > creep_ratio_tolerance * std::abs(gap), "stress-jump-within-scatter");
  found.doubt_if(found.value < least_creep_ratio, "rate-effect-too-small");
  found.doubt_if(std::abs(linear_gap - gap) > creep_ratio_tolerance * std::abs(gap), "theories-disagree");
  const bool starts_early = travel(crs, {crs.phases[to.phase].first, to.first}) < 0.5 * slope * settling(crs, to.phase);
  found.doubt_if(
      !parallel(early, late, settled) || travel(crs, {to.first, to.last}) < least_width * slope || starts_early,
      "rate-not-settled");
  doubt_frame(test, crs.total_stress[to.first], slope, found);
  found.doubt_if(std::isnan(crs.pressure_ratio[to.last]), "stress-jump-without-pressure");
  return jump;
}

/// A first loading in each phase that ends on the virgin line, from where it has settled.
std::vector<Isotache> virgin_stretches(const Crs& crs) {
  constexpr double least_reloading = 0.01;  // In ln(stress), as is the next.
  constexpr double rejoining = 0.15;        // After an unloading the soil rejoins the virgin line gradually.
  const double usual = usual_slope(crs);
  std::vector<Isotache> stretches;
  double furthest = -infinity;
  for (std::size_t n = 0; n < crs.phases.size(); ++n) {
    const Phase& phase = crs.phases[n];
    furthest = std::max(furthest, crs.strain[phase.first]);
    const double slope = final_slope(crs, phase);
    if (phase.kind != Phase::Kind::loading || !(slope > virgin_slope_share * usual) ||
        crs.strain[phase.last] <= furthest)
      continue;
    Stretch part{phase.first, phase.last};
    const double reloading = furthest - crs.strain[phase.first];
    const double skipped =
        reloading + slope * (settling(crs, n) + (reloading > least_reloading * slope ? rejoining : 0));
    const double whole = travel(crs, part);
    part = tail(crs, {phase.first + 1, phase.last}, std::max(whole - skipped, late_share * (whole - reloading)));
    if (stretches.empty()) part = straight_tail(crs, part, whole);
    const Found index{std::log(10) / segment(crs, best_stress(crs), part).slope, Note::info("phase-too-few-readings")};
    stretches.push_back({n, part.first, part.last, phase.strain_rate, {}, index});
  }
  return stretches;
}

/// The soil has one curve for each rate only past yield, so all up to the end of the first stretch is scaled alike.
void set_reference_stress(const std::vector<Isotache>& stretches, Crs& crs) {
  const Series& stress = crs.leading().effective_stress;
  crs.reference_stress.assign(stress.size(), NAN);
  auto current = stretches.begin();
  double furthest = -infinity;
  for (std::size_t n = 0; n < crs.phases.size(); ++n) {
    const Phase& phase = crs.phases[n];
    if (current + 1 != stretches.end() && current[1].phase == n) ++current;
    furthest = std::max(furthest, crs.strain[phase.first]);
    const bool passes = phase.kind == Phase::Kind::loading && n > stretches.front().phase;
    for (std::size_t i = phase.first + (n > 0 ? 1 : 0); i <= phase.last; ++i) {
      const bool reloads = crs.strain[i] < furthest && crs.strain[phase.first] < furthest;
      if (!passes || reloads || (current->phase == n && i >= current->first))
        crs.reference_stress[i] = stress[i] / current->stress_ratio.value;
    }
  }
}

}  // namespace

double final_slope(const Crs& crs, const Phase& phase) {
  if (phase.kind == Phase::Kind::hold) return NAN;
  const Stretch whole{phase.first, phase.last};
  const Segment end = segment(crs, best_stress(crs), tail(crs, whole, late_share * travel(crs, whole)));
  return end.slope > 2 * end.slope_error ? 1 / end.slope : NAN;
}

double usual_slope(const Crs& crs) {
  std::vector<std::pair<double, double>> slopes;
  double left = 0;
  for (const Phase& phase : crs.phases) {
    const double slope = final_slope(crs, phase);
    if (phase.kind != Phase::Kind::loading || std::isnan(slope)) continue;
    left += slopes.emplace_back(slope, travel(crs, {phase.first, phase.last})).second / 2;
  }
  std::ranges::sort(slopes);
  for (const auto& [slope, strain] : slopes) {
    left -= strain;
    if (left <= 0) return slope;
  }
  return NAN;
}

std::size_t settled_from(const Crs& crs, std::size_t n) {
  const Phase& phase = crs.phases[n];
  const double strain = final_slope(crs, phase) * settling(crs, n);
  std::size_t first = phase.first + 1;
  while (first <= phase.last && !(travel(crs, {phase.first, first}) >= strain)) ++first;
  return first;
}

void doubt_frame(const Test& test, double stress, double slope, Found& ratio) {
  ratio.doubt_if(unknown_frame_strain(test, stress) > creep_ratio_tolerance * slope, "compliance-unknown");
}

Found pooled(const std::vector<RateEffect>& effects, std::string_view reason_for_none) {
  const auto is_sure = [](const RateEffect& effect) { return effect.calpha_over_cc.is_sure(); };
  const bool any_sure = std::ranges::any_of(effects, is_sure);
  Series values;
  Note doubt;
  for (const RateEffect& effect : effects) {
    if (!effect.calpha_over_cc || (any_sure && !is_sure(effect))) continue;
    values.push_back(effect.calpha_over_cc.value);
    if (!doubt) doubt = effect.calpha_over_cc.doubt;
  }
  if (values.empty()) return effects.empty() ? missing(reason_for_none) : effects.front().calpha_over_cc;
  Found found{median(values), {}, doubt};
  const auto [low, high] = std::ranges::minmax(values);
  const double scatter = median(transformed(values, [&](double value) { return std::abs(value / found.value - 1); }));
  found.doubt_if(scatter > creep_ratio_tolerance, "creep-ratios-scatter", {{"least", low}, {"greatest", high}});
  return found;
}

void find_isotaches(const Test& test, const Choices& choices, Crs& crs) {
  std::vector<Isotache> stretches = virgin_stretches(crs);
  const auto differ = [](const Isotache& a, const Isotache& b) {
    return !Range{1 / same_rate, same_rate}.contains(a.strain_rate / b.strain_rate);
  };
  for (std::size_t n = 1; n < stretches.size(); ++n) {
    if (stretches[n].phase != stretches[n - 1].phase + 1 || !differ(stretches[n], stretches[n - 1])) continue;
    if (const auto jump = jump_between(test, crs, stretches[n - 1], stretches[n])) crs.jumps.push_back(*jump);
  }
  crs.creep_from_jumps = pooled(crs.jumps, "no-rate-change");
  const Found& ratio = crs.creep_from_jumps ? crs.creep_from_jumps : crs.creep_from_relaxation;
  if (choices.reference_rate && (stretches.empty() || !ratio))
    throw BadReadings(Note::error("reference-rate-needs-creep"));
  const bool several = std::ranges::adjacent_find(stretches, differ) != stretches.end() || choices.reference_rate;
  if (stretches.empty() || (several ? !ratio : stretches.size() < 2)) return;

  // Each isotache is placed from the one before: by the jump between them, or else by Calpha / Cc.
  const auto by_rate = [&](double rate, double other) {
    return Found{std::pow(rate / other, ratio.value), {}, ratio.doubt};
  };
  crs.reference_rate = choices.reference_rate.value_or(stretches.front().strain_rate);
  stretches.front().stress_ratio =
      choices.reference_rate ? by_rate(stretches.front().strain_rate, crs.reference_rate) : Found{1};
  for (std::size_t n = 1; n < stretches.size(); ++n) {
    Isotache& own = stretches[n];
    const auto jump = std::ranges::find(crs.jumps, own.phase, &RateEffect::phase);
    Found step = differ(own, stretches[n - 1]) ? by_rate(own.strain_rate, stretches[n - 1].strain_rate) : Found{1};
    if (jump != crs.jumps.end() && jump->calpha_over_cc.is_sure()) step = {jump->stress_ratio};
    own.stress_ratio = stretches[n - 1].stress_ratio.times(step);
  }
  set_reference_stress(stretches, crs);
  if (several) crs.isotaches = std::move(stretches);
}

}  // namespace oedo::lab
