#include <algorithm>

#include "lab/in_situ.hpp"
#include "lab/parts.hpp"
#include "lab/reduce.hpp"
#include "lab/time_curve.hpp"

namespace oedo::lab {
namespace {

/// It was still falling steeply against log time at its end.
bool is_unfinished(const Step& step) {
  return step.log_time.rate.reason.code == no_end_of_primary && !(step.t90.value < step.duration / 2);
}

void judge_step(Step& step) {
  constexpr double shortest_step = 5;        // Over the time of primary consolidation, if it is to show creep.
  constexpr double loading_time = 20;        // Placing a load may take this long [s].
  constexpr Range small_increment{1, 1.45};  // The ratio of the stresses. Measured soil creeps below yield too.
  const Series& times = step.log_time.sketch.data.x;
  if (times.empty()) return;
  const Series& moved = step.log_time.sketch.data.y;
  const double end = std::fmax(step.end_of_primary.value, step.t90.value);
  for (Found* creep : {&step.calpha, &step.calpha_strain})
    creep->doubt_if(step.duration < shortest_step * end, "step-ends-soon-after-primary");
  const bool starts_late =
      moved.front() > 0.5 * std::fmin(moved.back(), step.split.immediate + step.split.consolidation) ||
      std::fmin(step.t50.value, step.t90.value / 4) < 2 * times.front();
  const double ratio = step.root_time.rate.value / step.log_time.rate.value;
  for (Found* found :
       {&step.root_time.cv, &step.log_time.cv, &step.hyperbola.cv, &step.zeevaert.cv, &step.permeability}) {
    found->doubt_if(is_unfinished(step), no_end_of_primary);
    found->doubt_if(starts_late, "primary-half-over-at-first-reading");
    found->doubt_if(step.t90.value < loading_time || 1 / step.zeevaert.rate.value < loading_time,
                    "primary-over-in-seconds");
    found->doubt_if(small_increment.contains(step.stress.value / step.previous_stress.value), "small-increment");
    found->doubt_if(is_known(ratio) && !methods_agree.contains(ratio), "root-and-log-time-disagree");
  }
}

/// Whether anything shows that a straight curve is the virgin line, and not recompression. The chord of an unloading
/// that gives back most of the strain may still be flat, if it ends at next to no load.
bool is_surely_virgin(const Curve& curve) {
  constexpr double greatest_recompression = 0.1;  // Strain for a tenfold stress.
  constexpr double least_virgin_creep = 0.012;    // Calpha / Cc
  if (curve.cr_strain && !(curve.cr_strain.value < curve.cc_strain.value / 2)) return false;
  if (curve.cr_strain && !curve.rebounds_by_half) return true;
  return curve.cc_strain.value > greatest_recompression ||
         (curve.calpha_over_cc.is_sure() && curve.calpha_over_cc.value > least_virgin_creep);
}

Note between(std::string_view code, const Range& stresses) {
  return Note::warning(code, {{"from", stresses.low, Measure::stress}, {"to", stresses.high, Measure::stress}});
}

void judge_loads(Curve& curve) {
  if (std::isnan(curve.yield_bracket.low)) return;
  if (curve.ends_at_its_steepest) curve.doubt_yields(between("too-few-loads-after-yield", curve.yield_bracket));
  for (const double load : curve.loads) {
    const auto is_at = [&](const Yield& yield) { return std::abs(yield.stress.value / load - 1) < new_stress - 1; };
    // Butterfield's and Onitsuka's are one construction, but a reader sees two.
    if (std::ranges::count_if(curve.yields, is_at) < 2) continue;
    for (Yield& yield : curve.yields) {
      if (is_at(yield)) yield.stress.cast_doubt(between("yield-at-applied-load", curve.yield_bracket));
    }
  }
}

/// One construction that is an outlier is in doubt alone; if there are more, all are.
void judge_agreement(Curve& curve) {
  constexpr double greatest_factor = 1.4;  // From the median.
  const Series stresses = transformed(curve.yields, [](const Yield& yield) { return yield.stress.value; });
  const double middle = median(stresses);
  const auto is_outlier = [&](double stress) {
    return std::abs(std::log(stress / middle)) > std::log(greatest_factor);
  };
  const bool are_scattered = std::ranges::count_if(stresses, is_outlier) > 1;
  const Note disagreement = between("yield-methods-disagree", yield_spread(curve));
  for (Yield& yield : curve.yields) {
    if (are_scattered || is_outlier(yield.stress.value)) yield.stress.cast_doubt(disagreement);
  }
}

void judge_curve(Reduction& result) {
  constexpr double greatest_cr_over_cc = 0.3;
  Curve& curve = result.curve;
  for (const Step& step : result.steps) {
    if (!is_unfinished(step) || !(step.previous_stress.value >= same_stress * curve.virgin_from) || step.swells)
      continue;
    const Note why = Note::warning("virgin-step-unfinished", {{"stress", step.stress.value, Measure::stress}});
    curve.cc_strain.cast_doubt(why);
    curve.doubt_yields(why);
  }
  if (const double ratio = result.crs.ratio_at_end_of_loading.value; ratio > 2 * pressure_ratio_band.high) {
    const Note why = Note::warning("rate-too-fast", {{"pressure_ratio", ratio, Measure::fraction}});
    for (Found* found : {&curve.cc_strain, &curve.cr_strain, &curve.ck}) found->cast_doubt(why);
    curve.doubt_yields(why);
  }
  curve.cc_strain.doubt_if(curve.ends_at_its_steepest && is_known(yield_spread(curve).low), "steepest-at-end");
  curve.cr_strain.doubt_if(
      curve.cr_is_from_loading && curve.cr_strain.value > greatest_cr_over_cc * curve.cc_strain.value,
      "recompression-too-steep");
  judge_loads(curve);
  judge_agreement(curve);
}

}  // namespace

void cast_doubts(const Prepared& prepared, bool is_explained, Reduction& result) {
  Curve& curve = result.curve;
  for (Step& step : result.steps) {
    if (!is_explained) judge_step(step);
    for (Found* creep : {&step.calpha, &step.calpha_strain})
      creep->doubt_if(is_known(step.flooding.value), "step-flooded");
    step.mv.doubt_if(step.mv.value < 0, "moved-against-load");
    step.mv.doubt_if(step.mv_rounding > std::abs(step.mv.value) / 2, "void-ratios-too-rounded");
  }
  if (!is_explained) {
    set_indices(result);
    judge_curve(result);
  }
  const bool yields = is_known(yield_spread(curve).low);
  curve.cc_strain.doubt_if(!yields && !is_surely_virgin(curve), "may-be-recompression");
  if (!yields && curve.cc_strain.is_sure() && curve.cr_strain)
    curve.cc_basis.push_back(Note::info("cc-taken-as-virgin"));
  curve.cc.cast_doubt(curve.cc_strain.doubt);
  curve.cr.cast_doubt(curve.cr_strain.doubt);
  curve.calpha_over_cc.doubt_if(curve.cc_strain.doubt && result.kind != Kind::crs && (!is_explained || !yields),
                                "cc-in-doubt");

  curve.doubt_yields(prepared.stress_doubt);
  Moduli& moduli = curve.moduli;
  for (Found* found : {&moduli.sallfors, &moduli.limit_stress}) found->cast_doubt(typical_yield(curve).doubt);
  for (Found* found : {&moduli.least, &moduli.number, &moduli.reference_stress, &moduli.limit_stress})
    found->cast_doubt(curve.cc_strain.doubt);
  moduli.initial.cast_doubt(prepared.stress_doubt);
  for (Step& step : result.steps) {
    for (Found* found : {&step.stress, &step.mv, &step.permeability}) found->cast_doubt(prepared.stress_doubt);
  }
}

}  // namespace oedo::lab
